import { CookieJar, JAR } from '../cookies/cookie-jar.ts'
import { warnOfUnreachable } from '../diagnostics/unreachable.ts'
import { Emitter } from '../dispatch/events.ts'
import type { Mock } from '../dispatch/mock.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { toSpreadHandlers, type HandlerArgument } from '../handlers/handler-list.ts'
import { withHandlers } from '../scope/handler-set.ts'
import { Scope } from '../scope/scope.ts'
import { toSettings } from './options.ts'

/** Creates a mock that is not yet connected to a transport. `caller` is named in errors. */
export function createMock(
  caller: string,
  handlers: readonly HandlerArgument[],
  jar?: CookieJar,
): Mock {
  const scope = createScope(checkedLayer(caller, handlers), jar)
  return {
    events: new Emitter(),
    scope: () => scope,
    settings: toSettings(),
    whenStopped: new Set(),
  }
}

export function createScope(handlers: readonly AnyHandler[], jar?: CookieJar): Scope {
  const scope = withHandlers(new Scope(), handlers)
  if (jar) scope.set(JAR, jar)
  return scope
}

/** Checks the handlers that a user gave in one call, and warns if one of them hides another. */
export function checkedLayer(caller: string, given: readonly unknown[]): AnyHandler[] {
  const handlers = toSpreadHandlers(caller, given)
  warnOfUnreachable(handlers)
  return handlers
}
