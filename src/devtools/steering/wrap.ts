import { group } from '../../core/groups/group.ts'
import type { RequestHandler } from '../../core/handlers/request-handler.ts'

export type Around = (
  info: { request: Request; requestId: string },
  next: () => Promise<Response | undefined>,
) => Promise<Response | undefined>

/** A handler that matches what this one does, and runs `around` in place of its resolver. */
export function wrap(handler: RequestHandler, around: Around): RequestHandler {
  try {
    return group({ around }, handler)[0]!
  } catch {
    return wrapUncopyable(handler, around)
  }
}

/** For subclasses and the handlers of msw, which `group()` refuses. */
function wrapUncopyable(handler: RequestHandler, around: Around): RequestHandler {
  const wrapper: Pick<RequestHandler, 'info' | 'run' | 'log'> = {
    info: handler.info,
    log: (args) => handler.log(args),
    async run(args) {
      if (!(await handler.test(args))) return null
      let own: Awaited<ReturnType<RequestHandler['run']>> | undefined
      const response = await around(args, async () => (own = await handler.run(args))?.response)
      // It passes the test, but is used up.
      if (own === null) return null
      const { request, requestId } = args
      const parsedResult = own ? own.parsedResult : await handler.parse(args)
      return { handler, request, requestId, parsedResult, response }
    },
  }
  return wrapper as RequestHandler
}
