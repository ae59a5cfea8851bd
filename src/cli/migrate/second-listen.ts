// Up to 2.12, msw let a test file call listen() on a server that a set-up file had started.
// It takes two files to see that, so it is not among the patterns of msw-changes.ts.
import type { Migration } from './migration.ts'
import { changedSince, isBetween } from './msw-changes.ts'
import type { TextFile } from './text-file.ts'
import { calleeBefore, type Token } from './tokens.ts'

const MESSAGE = 'listen() throws if the server is listening already, such as from a set-up file.'

export class ListenCalls {
  readonly #inTests: Array<{ file: TextFile; start: number }> = []
  #isInSetUp = false

  /** `code` has no comments. */
  collect(file: TextFile, code: readonly Token[]): void {
    const calls = code.flatMap(({ value, start }, at) =>
      value === '(' ? { callee: calleeBefore(code, at), start, next: code[at + 1]?.value } : [],
    )
    const has = (pattern: RegExp): boolean => calls.some(({ callee }) => pattern.test(callee))
    // A real server's listen() takes a port, and msw's takes options or nothing.
    const listens = calls.filter(
      ({ callee, next }) => callee.endsWith('.listen') && (next === ')' || next === '{'),
    )
    if (!has(/^(describe|it|test)\b/)) this.#isInSetUp ||= listens.length > 0
    else if (!has(/^setupServer$/))
      this.#inTests.push(...listens.map(({ start }) => ({ file, start })))
  }

  report({ plan, versionOf }: Migration): void {
    for (const { file, start } of this.#isInSetUp ? this.#inTests : []) {
      const version = versionOf(file.path)
      if (version && isBetween(version, ['2', '2.13'])) {
        plan.notice(file, start, changedSince(version, MESSAGE))
      }
    }
  }
}
