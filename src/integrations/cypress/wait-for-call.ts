import { StandinError } from '../../core/base/errors.ts'
import { afterRealTime } from '../../core/base/real-timers.ts'
import type { InterceptedCall } from './intercepted-call.ts'
import type { Interceptor } from './interceptor.ts'

export interface Patience {
  /** For the request to be made, in milliseconds. */
  readonly request: number
  /** For its response, after that. */
  readonly response: number
}

const LISTED = 10

/**
 * The route's latest call, once it is complete, which specs for cypress-msw-interceptor expect.
 * If an earlier wait has yielded that one, the app gets time to make another, since a click's
 * request may come after the wait has begun. Only then is it yielded again.
 */
export async function waitForCall(
  interceptor: Interceptor,
  patience: Patience,
): Promise<InterceptedCall> {
  const first = Math.max(interceptor.calls().length - 1, interceptor.awaited)
  const hasArrived = (): boolean => interceptor.calls().length > first

  let call = await completion(interceptor, first, patience.request)
  if (!call && hasArrived()) call = await completion(interceptor, first, patience.response)
  if (call) {
    interceptor.awaited = interceptor.calls().indexOf(call) + 1
    return call
  }
  if (hasArrived()) {
    throw timedOut(
      `Waited ${patience.request + patience.response} ms for the response to ${interceptor.route}. The request was made, but the response or its body has not ended.`,
    )
  }

  const repeated = interceptor.calls().at(-1)
  if (repeated) {
    Cypress.log({ name: 'no new call', message: `${interceptor.route} yields its last call again` })
    return repeated
  }
  const arrived = interceptor.arrivals().slice(-LISTED)
  const others = arrived.length > 0 ? ['The latest requests were:', ...arrived] : ['None arrived.']
  throw timedOut(
    `Waited ${patience.request} ms for a request to ${interceptor.route}. ${others.join('\n  ')}`,
  )
}

/** The newest complete call from position `first` on. Undefined once the time is up. */
async function completion(
  interceptor: Interceptor,
  first: number,
  timeout: number,
): Promise<InterceptedCall | undefined> {
  const newest = (): InterceptedCall | undefined =>
    interceptor
      .calls()
      .slice(first)
      .filter((call) => call.complete)
      .at(-1)
  let isLate = false
  let wake: (() => void) | undefined
  const stops = [
    interceptor.subscribe(() => wake?.()),
    afterRealTime(timeout, () => {
      isLate = true
      wake?.()
    }),
  ]
  try {
    for (;;) {
      const call = newest()
      if (call || isLate) return call
      await new Promise<void>((resolve) => (wake = resolve))
    }
  } finally {
    for (const stop of stops) stop()
  }
}

function timedOut(message: string): StandinError {
  return new StandinError('ERR_STANDIN_TIMEOUT', message)
}
