import { describeValue, StandinError } from '../base/errors.ts'
import type { ConnectionHandler } from './connection-handler.ts'
import type { RequestHandler } from './request-handler.ts'

/** A handler of any kind. */
export type AnyHandler = RequestHandler | ConnectionHandler

/**
 * A handler that msw or another copy of standin made. TypeScript does not take their classes for
 * ours.
 */
export interface ForeignHandler {
  run(...args: never[]): Promise<unknown>
}

export type HandlerLike = AnyHandler | ForeignHandler

/** Checks by shape, since handlers may come from msw or from another copy of standin. */
export function checkHandlers(
  caller: string,
  handlers: readonly unknown[],
): asserts handlers is readonly AnyHandler[] {
  handlers.forEach((handler, position) => {
    if (typeof (handler as Partial<AnyHandler> | undefined)?.run === 'function') return
    const fix = Array.isArray(handler)
      ? `Spread it: ${caller}(...handlers).`
      : 'broadcast' in Object(handler)
        ? "Pass what the link's addEventListener() returns."
        : 'Make one with http.get(path, resolver), and check that it is imported as it is exported.'
    throw new StandinError(
      'ERR_STANDIN_INVALID_HANDLER',
      `${caller}() takes handlers, but argument ${position + 1} is ${describeValue(handler)}. ${fix}`,
    )
  })
}

/** A handler of another kind, such as msw's WebSocket handler, has a `run` that takes no request. */
export function answersRequests(handler: AnyHandler): handler is RequestHandler {
  const { kind, __kind: oldKind } = handler as { kind?: string; __kind?: string }
  return (kind ?? 'request') === 'request' && oldKind !== 'EventHandler'
}

/** `, declared at file.js:1:1` and then `end`, or nothing. msw leaves the "at" in its call frames. */
export function declaredAt(callFrame: string | undefined, end: string = ''): string {
  return callFrame ? callFrame.replace(/^\s*(at )?/, ', declared at ') + end : ''
}

/** For the start of a sentence: `The handler GET /users, declared at file.js:1:1,`. */
export function describeHandler({ info }: AnyHandler): string {
  return `The handler ${info?.header}${declaredAt(info?.callFrame, ',')}`
}
