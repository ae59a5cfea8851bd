import { group } from '../core/handlers/groups/group.ts'
import type { RequestHandler } from '../core/handlers/request-handler.ts'
import { logRequest } from '../core/handlers/request-log.ts'

export type Around = (
  info: { request: Request; requestId: string },
  next: () => Promise<Response | undefined>,
) => Promise<Response | undefined>

type Run = RequestHandler['run']

/** A handler that matches what this one does, and runs `around` in place of its resolver. */
export function wrap(handler: RequestHandler, around: Around): RequestHandler {
  try {
    return group({ around }, handler)[0]!
  } catch {
    // It copies neither subclasses nor the handlers of msw and of `standin/legacy`.
    const isLegacy = 'markAsSkipped' in handler
    const wrapper: Pick<RequestHandler, 'info' | 'run' | 'log'> = {
      info: handler.info,
      run: (isLegacy ? runFirst : testFirst)(handler, around),
      // The `log()` of msw 1 takes no standard request either.
      log: (mocked) =>
        isLegacy ? logRequest(handler, mocked.request, mocked.response) : handler.log(mocked),
    }
    return wrapper as RequestHandler
  }
}

function testFirst(handler: RequestHandler, around: Around): Run {
  return async (args) => {
    // On a copy, since msw 2 appends the page's cookies each time it looks at a request.
    if (!(await handler.test({ ...args, request: args.request.clone() }))) return null
    let own: Awaited<ReturnType<Run>> | undefined
    const response = await around(args, async () => (own = await handler.run(args))?.response)
    // It passes the test, but is used up.
    if (own === null) return null
    const { request, requestId } = args
    const parsedResult = own ? own.parsedResult : await handler.parse(args)
    return { handler, request, requestId, parsedResult, response }
  }
}

/** The `test()` of msw 1 takes no standard request, so only running it tells whether it matches. */
function runFirst(handler: RequestHandler, around: Around): Run {
  return async (args) => {
    const own = await handler.run(args)
    return own && { ...own, response: await around(args, async () => own.response) }
  }
}
