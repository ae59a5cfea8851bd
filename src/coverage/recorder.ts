// Watches a mock from the outside, so that the core, which pages load too, has no code for coverage.
// It uses no events: a test may remove their listeners, and they would copy each response.
import { resolve } from 'node:path'
import type { Mock } from '../core/dispatch/mock.ts'
import type { Verdict } from '../core/exchange/network.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { journalOf } from '../core/journal/journal.ts'
import type { Recording } from '../core/journal/recording.ts'
import { handlersOf } from '../core/scope/handler-set.ts'
import type { Layers } from '../core/scope/layers.ts'
import type { Scope } from '../core/scope/scope.ts'
import { wrapMethod } from '../transports/node/wrap-method.ts'
import { CoverageFile } from './coverage-file.ts'
import { NETWORK_ERROR } from './format.ts'

const files = new Map<string, CoverageFile>()
/** The mocks' `scope` functions that are ours, and the scopes and requests that are being watched. */
const watched = new WeakSet<object>()
const listed = new WeakSet<Layers>()

/** Adds what a mock is given, and what it answers, to this process's file in a folder. */
export function record(mock: Mock, folder: string): void {
  if (watched.has(mock.scope)) return
  const file = files.get(folder) ?? new CoverageFile(resolve(folder))
  files.set(folder, file)

  // Every request and every change of handlers starts by asking for the present scope.
  const presentScope = mock.scope
  mock.scope = (): Scope => {
    const scope = presentScope()
    watchScope(scope, file)
    listHandlers(scope, file)
    // Again afterwards, since the caller may be `use()`. Fake timers leave promises alone.
    void Promise.resolve().then(() => listHandlers(scope, file))
    return scope
  }
  watched.add(mock.scope)
  mock.scope()
}

function listHandlers(scope: Scope, file: CoverageFile): void {
  const { layers } = handlersOf(scope)
  if (listed.has(layers)) return
  listed.add(layers)
  for (const handler of [layers.stack.list(), ...layers.scenarios.values()].flat()) {
    file.declare(handler)
  }
}

function watchScope(scope: Scope, file: CoverageFile): void {
  if (!isNew(scope)) return
  // `explore()` puts forks in front of the mock's `scope()`, where they would go unseen.
  wrapMethod(scope, 'fork', (fork, options: unknown) => {
    const forked = fork(options) as Scope
    watchScope(forked, file)
    return forked
  })
  // A match counts even if no answer follows, as in the test of a spinner.
  wrapMethod(handlersOf(scope).usages, 'noteMatch', (note, handler: AnyHandler, exchange) => {
    file.noteUse(handler)
    return note(handler, exchange)
  })
  // Every request is added, even with `journal: false`.
  wrapMethod(journalOf(scope), 'add', (add, recording: Recording, limits) => {
    if (isNew(recording)) watchRequest(recording, file)
    return add(recording, limits)
  })
}

function watchRequest(recording: Recording, file: CoverageFile): void {
  wrapMethod(recording, 'conclude', (conclude, verdict: Verdict) => {
    const concluded = conclude(verdict)
    const { handlers, method, url, outcome } = recording
    const handler = handlers.at(-1)
    // The 500 of a resolver that threw is no test of a 500, and an aborted request got no answer.
    if (outcome === 'failed') file.noteAnswer(handler, method, url.href, NETWORK_ERROR)
    if (outcome === 'mocked' && verdict.type === 'respond') {
      file.noteAnswer(handler, method, url.href, verdict.response.status)
    }
    return concluded
  })
}

function isNew(subject: object): boolean {
  return !watched.has(subject) && Boolean(watched.add(subject))
}
