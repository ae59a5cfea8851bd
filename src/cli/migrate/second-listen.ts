// Up to 2.12, msw let listen() be called on a server that was listening. It can take two files to
// see that a project does, so this is not among the patterns of msw-changes.ts.
import type { Migration } from './migration.ts'
import { changedSince, isBetween } from './msw-changes.ts'
import type { TextFile } from './text-file.ts'
import { calleeBefore, type Token } from './tokens.ts'

const MESSAGE =
  'listen() throws if the server is listening already. In case this one is, package.json now has standin.allowSecondListen.'

const TEST_OR_HOOK = /^(?:describe|it|test|(?:before|after)(?:All|Each)?)\b/

interface Call {
  readonly file: TextFile
  readonly start: number
}

export class ListenCalls {
  /** Calls that one file is enough to suspect. */
  readonly #repeated: Call[] = []
  readonly #inSetUp: Call[] = []
  /** Calls in tests, on a server from another file. */
  readonly #onShared: Call[] = []

  /** `code` has no comments. */
  collect(file: TextFile, code: readonly Token[]): void {
    let block = ''
    const calls = code.flatMap(({ value, start }, at) => {
      if (value !== '(') return []
      const callee = calleeBefore(code, at)
      block = TEST_OR_HOOK.exec(callee)?.[0] ?? block
      const opening = `${code[at + 1]?.value}${code[at + 2]?.value}`
      return { file, start, callee, block, opening }
    })
    const has = (pattern: RegExp): boolean => calls.some(({ callee }) => pattern.test(callee))
    // A real server's listen() takes a port, and msw's takes options or nothing.
    const listens = calls.filter(
      ({ callee, opening }) =>
        callee.endsWith('.listen') && /^[){]|(opt|config)\w*\)$/i.test(opening),
    )
    const closesEach = calls.some((it) => it.block === 'afterEach' && it.callee.endsWith('.close'))
    const isRepeated = (call: (typeof listens)[number]): boolean =>
      listens.find(({ callee }) => callee === call.callee) !== call ||
      (call.block === 'beforeEach' && !closesEach)
    this.#repeated.push(...listens.filter(isRepeated))
    if (!has(/^(describe|it|test)\b/)) this.#inSetUp.push(...listens)
    else if (!has(/^setupServer$/)) this.#onShared.push(...listens)
  }

  /** A wrong guess costs a line in package.json, and a missed call costs a test file. */
  allow({ plan, project, versionOf }: Migration): void {
    const afterSetUp =
      this.#inSetUp.length > 0 ? [...this.#inSetUp.slice(1), ...this.#onShared] : []
    for (const { file, start } of [...this.#repeated, ...afterSetUp]) {
      const version = versionOf(file.path)
      if (!version || !isBetween(version, ['2', '2.13'])) continue
      project.root.set(['standin', 'allowSecondListen'], true)
      plan.notice(file, start, changedSince(version, MESSAGE))
    }
  }
}
