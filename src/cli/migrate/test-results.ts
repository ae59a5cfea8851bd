// Reads what test runners print. A project's test command can be anything, so there is no
// reporter that could be added to it.
import { linesOf } from './text-file.ts'

export interface TestResults {
  /** Undefined if the output has no count that is known here. */
  readonly passed: number | undefined
  readonly failures: readonly string[]
}

/** A workspace's task runner puts the package's name and a colon before each line. */
const line = (pattern: RegExp): RegExp => new RegExp(`^(?:\\S+(?: \\S+)?: )??\\s*${pattern.source}`)

const PASSED = [
  // Jest and Vitest, which leave out a count of none
  line(/Tests:? +(?=\d+ [a-z]+.*(?:total|\(\d+\))$)(?:.*?(\d+) passed)?/),
  // node:test
  line(/[#ℹ] pass (\d+)$/),
  // Mocha and Playwright
  line(/(\d+) pass(?:ing|ed) \(/),
]

/** Vitest names the test on this line. Jest names the file, and then each test after a dot. */
const FILE_VERDICT = line(/(PASS|FAIL) +(.+)/)
const JEST_FAILURE = line(/● (?!Console$)(.+)/)
/** node:test's two reporters, and the numbered lists of Mocha and Playwright. */
const OTHER_FAILURE = line(/(?:✖(?! failing tests:| \d+ problem)|not ok \d+ -|\d+\)) (.+)/)
const DURATION = / \([\d.]+ ?m?s(?:, [^)]*)?\)$| ─+$/

export function readResults(output: string): TestResults {
  let passed: number | undefined
  let failingFile: string | undefined
  const failures = new Set<string>()
  for (const text of linesOf(output).map((it) => it.trimEnd())) {
    const count = PASSED.map((pattern) => pattern.exec(text)).find(Boolean)
    if (count) passed = (passed ?? 0) + Number(count[1] ?? 0)

    const named = text.replace(DURATION, '')
    const [, verdict, file] = FILE_VERDICT.exec(named) ?? []
    if (verdict || count) failingFile = verdict === 'FAIL' ? file : undefined
    const jestTest = failingFile && JEST_FAILURE.exec(text)?.[1]
    if (jestTest) failures.add(`${failingFile} > ${jestTest}`)
    const failure = verdict === 'FAIL' ? file : OTHER_FAILURE.exec(named)?.[1]
    if (failure) failures.add(failure)
  }
  // A file is worth naming only if none of its tests is named.
  const all = [...failures]
  return { passed, failures: all.filter((it) => !all.some((test) => test.startsWith(`${it} > `))) }
}
