import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { before, it } from 'node:test'

function installation(folder, project) {
  const installed = (path) => join(folder, 'node_modules', path)
  const versionOf = (name) => JSON.parse(readFileSync(installed(`${name}/package.json`))).version
  return { folder, project: join(folder, project), installed, versionOf }
}

export const LATEST = installation(import.meta.dirname, 'project')
/** Jest 29, and Vitest 3 on Vite 5. */
export const OLDER = installation(join(import.meta.dirname, 'older'), '.cache/project')

/** Runs Jest or Vitest, which write the same report, and gives it by the name of each spec. */
export async function reportOf({ project, installed }, args, env, exitCode = 1) {
  const folder = mkdtempSync(join(tmpdir(), 'standin-report-'))
  const file = join(folder, 'report.json')
  const options = {
    cwd: project,
    env: {
      ...process.env,
      NODE_TEST_CONTEXT: undefined,
      NO_COLOR: '1',
      NODE_MODULES: installed(''),
      ...env,
    },
    timeout: 120_000,
    maxBuffer: 2 ** 26,
  }
  const { error, output } = await new Promise((resolve) =>
    execFile(process.execPath, [...args, `--outputFile=${file}`], options, (error, ...streams) =>
      resolve({ error, output: streams.join('\n') }),
    ),
  )
  try {
    // Some of its tests are meant to fail. Any other code, or none, is a crash or a hang.
    assert.equal(error ? error.code : 0, exitCode, output.slice(-5000))
    const { testResults } = JSON.parse(readFileSync(file, 'utf8'))
    return Object.fromEntries(testResults.map((spec) => [basename(spec.name).split('.')[0], spec]))
  } catch (cause) {
    throw new Error(output.slice(-5000), { cause })
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** Only the tests that are named "fails …: text" fail, and with that text. */
function assertOutcomes({ assertionResults, message }, count) {
  const tests = assertionResults.filter(({ title }) => !title.includes('skipped'))
  assert.equal(tests.length, count, message)
  for (const { title, status, failureMessages } of tests) {
    const expected = /^fails.*?: (.*)/.exec(title)?.[1]
    assert.equal(status, expected ? 'failed' : 'passed', `${title}\n${failureMessages}`)
    if (!expected) continue
    assert.equal(failureMessages.length, 1, `${title}\n${failureMessages}`)
    assert.ok(failureMessages[0].includes(expected), `${title}\n${failureMessages}`)
  }
}

/** Declares the tests that every runner and environment must pass. */
export function checkRunner(runners, args, env) {
  let specs
  before(async () => (specs = await reportOf(runners, args, env)))

  it('a failure fails the test that caused it, and no other', () => assertOutcomes(specs.tests, 19))

  it('200 concurrent tests never see each other', () => assertOutcomes(specs.concurrent, 200))

  it('a worker thread belongs to the test that shared with it', () =>
    assertOutcomes(specs.share, 3))

  it('a port answers from the test that opened it', () => assertOutcomes(specs.serve, 1))

  it('a miss outside any test fails the file', () => {
    const { status, message } = specs.outside
    assert.equal(status, 'failed')
    for (const path of ['at-import', 'before-all', 'after-all']) {
      assert.match(message, new RegExp(`Outside any test: No handler matched GET \\S+/${path}`))
    }
    const when = env?.BROWSER_PATH
      ? 'Outside any test'
      : 'After the test "leaves work behind" had ended'
    assert.match(message, new RegExp(`${when}: No handler matched GET \\S+/late`))
    assertOutcomes(specs.outside, 2)
  })

  it("it fits the runner's own features", () => {
    assertOutcomes(specs.own, 8)
    assert.equal(specs.own.message, '')
  })
}
