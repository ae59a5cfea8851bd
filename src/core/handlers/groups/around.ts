import { web } from '../../base/platform.ts'
import type { MaybePromise } from '../../base/types.ts'
import { editableCopy } from '../../http/editable-copy.ts'
import type { PathParams } from '../../routing/path-params.ts'
import type { Cleanups } from '../cleanups.ts'
import type { ResolverWrapper } from '../declaration.ts'
import type { ResponseResolverInfo } from '../resolver.ts'
import { Usage } from '../usage.ts'

/** What the resolver gets. Which of the optional fields are there depends on the handler's kind. */
type AroundInfo = ResponseResolverInfo<{
  cookies: Record<string, string>
  params?: PathParams
  operationName?: string
  variables?: Record<string, unknown>
}>

/**
 * Runs in place of the resolver of a handler that has matched. `next()` calls the resolver, and
 * gives its response with headers that may be changed. Returning nothing keeps that response.
 */
export type GroupMiddleware = (
  info: AroundInfo,
  next: () => Promise<Response | undefined>,
) => MaybePromise<Response | undefined | void>

/** The middleware of the groups that a handler is in, the outermost first. */
export class Middleware implements ResolverWrapper {
  readonly layers: readonly GroupMiddleware[]

  constructor(layers: readonly GroupMiddleware[]) {
    this.layers = layers
  }

  respond(
    usage: Usage,
    createInfo: (cleanups: Cleanups) => AroundInfo,
    resolver: (info: AroundInfo) => unknown,
  ): Promise<Response | undefined> {
    // The use is counted now, or a second request could take a `once` handler while the middleware
    // waits.
    usage.count()
    const infoFor = withUnreadBody(createInfo)
    let calls = 0

    const enter = (depth: number): Promise<Response | undefined> => {
      const layer = this.layers[depth]
      if (!layer) {
        if (calls++ > 0) usage.uses++
        return usage.answer((cleanups) => resolver(infoFor(cleanups)))
      }
      // Each layer runs through a `Usage`, so that middleware may return, throw and finalize as a
      // resolver may.
      return new Usage().answer(async (cleanups) => {
        let latest: Promise<Response | undefined> | undefined
        const next = (): Promise<Response | undefined> =>
          (latest = enter(depth + 1).then((response) => response && editableCopy(response)))
        return (await layer(infoFor(cleanups), next)) ?? latest
      })
    }
    return enter(0)
  }
}

/**
 * Gives each layer a request with an unread body. A scope's info rebuilds its request, so only an
 * info from `run()` needs a clone.
 */
function withUnreadBody(
  createInfo: (cleanups: Cleanups) => AroundInfo,
): (cleanups: Cleanups) => AroundInfo {
  let spare: AroundInfo['request'] | undefined
  return (cleanups) => {
    const info = createInfo(cleanups)
    const request: Request | undefined = Object.getOwnPropertyDescriptor(info, 'request')?.value
    if (!request?.body) return info
    if (!request.bodyUsed) spare ??= request.clone()
    else if (spare) info.request = new web.Request(spare.clone(), { headers: request.headers })
    return info
  }
}
