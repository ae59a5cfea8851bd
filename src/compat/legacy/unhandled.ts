import { redactUrl } from '../../core/http/redaction.ts'
import type { MockedRequest } from './mocked-request.ts'

type NamedStrategy = 'bypass' | 'warn' | 'error'

/** `print.error()` throws, and the request is refused. */
export type UnhandledRequestCallback = (
  request: MockedRequest,
  print: { warning(): void; error(): void },
) => unknown

export interface SharedOptions {
  /** What to do with a request that no handler matches. The default is `'warn'`. */
  onUnhandledRequest?: NamedStrategy | UnhandledRequestCallback
}

/** Runs a callback, and gives the strategy that its calls of `print` amount to. */
export async function chooseStrategy(
  callback: UnhandledRequestCallback,
  request: MockedRequest,
): Promise<NamedStrategy> {
  let strategy: NamedStrategy = 'bypass'
  const refusal = new Error(
    `[standin] print.error() refused ${request.method} ${redactUrl(String(request.url))}.`,
  )
  try {
    await callback(request, {
      warning: () => void (strategy = 'warn'),
      error() {
        throw refusal
      },
    })
  } catch (error) {
    if (error === refusal) return 'error'
    throw error
  }
  return strategy
}
