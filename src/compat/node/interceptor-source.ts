import { invalidOption } from '../../core/base/option-check.ts'
import { web } from '../../core/base/platform.ts'
import type { Any } from '../../core/base/types.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { Pass } from '../../core/exchange/network.ts'
import { applyHeaderEdits } from '../../core/http/headers.ts'
import { toIncoming } from '../incoming-request.ts'
import { sourceFrom, type NetworkSource } from '../network-source.ts'

/** An HTTP interceptor of `@mswjs/interceptors`, by shape. */
export interface Interceptor {
  apply(): void
  dispose(): void
  on(name: Any, listener: Any): unknown
}

interface RequestEvent {
  request: Request
  requestId: string
  controller: { respondWith(response: Response): void; errorWith(reason: unknown): void }
}

/** Takes traffic from the given interceptors, and from nowhere else. */
export function interceptorSource(interceptors: readonly Interceptor[]): NetworkSource {
  if (!Array.isArray(interceptors) || interceptors.some((it) => !('dispose' in Object(it)))) {
    throw invalidOption(
      'The interceptors must be an array of instances, such as [new FetchInterceptor()]. To mock every client, call setupServer() instead.',
    )
  }
  return sourceFrom((mock) => {
    for (const interceptor of interceptors) connect(interceptor, mock)
    return () => interceptors.forEach((interceptor) => interceptor.dispose())
  })
}

function connect(interceptor: Interceptor, mock: Mock): void {
  const observers = new Map<string, NonNullable<Pass['observe']>>()
  interceptor.apply()

  interceptor.on('request', async ({ request, requestId, controller }: RequestEvent) => {
    // A copy, so that the jar's cookies are not sent to a real server.
    const incoming = { ...toIncoming(request), createRequest: () => request.clone() }
    const verdict = await dispatch([mock], incoming)
    if (verdict.type === 'respond') return controller.respondWith(verdict.response)
    if (verdict.type === 'fail') {
      const { error } = verdict
      return error ? controller.errorWith(error) : controller.respondWith(web.Response.error())
    }
    applyHeaderEdits(request.headers, verdict.headerEdits)
    if (verdict.observe) observers.set(requestId, verdict.observe)
  })

  interceptor.on('response', (event: { requestId: string; response: Response }) => {
    observers.get(event.requestId)?.(event.response)
    observers.delete(event.requestId)
  })
}
