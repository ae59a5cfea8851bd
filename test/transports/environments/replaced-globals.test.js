import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { REPLACEMENTS } from './project/replaced-globals.cjs'

const script = join(import.meta.dirname, 'project', 'replaced-globals.cjs')
const run = (args) => promisify(execFile)(process.execPath, args, { timeout: 120_000 })

/** whatwg-fetch works only with jsdom's own XHR and `Blob`. */
const casesFor = (isJsdom) =>
  Object.keys(REPLACEMENTS)
    .filter((name) => isJsdom || name !== 'whatwg-fetch')
    .flatMap((name) =>
      ['before the import', 'before listen()', 'after listen()'].map((when) => [name, when]),
    )

describe('in plain Node', { concurrency: 2 }, () => {
  for (const [name, when] of casesFor(false)) {
    it(`${name} in place of the globals, ${when}`, async () => {
      assert.equal((await run([script, name, when])).stdout, 'passed\n')
    })
  }
})

for (const testEnvironment of ['node', 'jsdom', 'jest-fixed-jsdom']) {
  it(`under Jest, ${testEnvironment}`, async () => {
    // A file each, since only then does each case get fresh globals.
    const rootDir = join(import.meta.dirname, '.cache', `globals-${testEnvironment}`)
    rmSync(rootDir, { recursive: true, force: true })
    mkdirSync(rootDir, { recursive: true })
    const cases = casesFor(testEnvironment === 'jsdom')
    cases.forEach((given, at) => {
      const call = `require(${JSON.stringify(script)}).check(...${JSON.stringify(given)})`
      writeFileSync(
        join(rootDir, `${at}.spec.js`),
        `test(${JSON.stringify(given.join(', '))}, () => ${call})`,
      )
    })
    const config = JSON.stringify({ rootDir, testEnvironment, transform: {} })
    const jest = join(import.meta.dirname, 'node_modules', 'jest/bin/jest.js')
    const { stdout } = await run([jest, '--json', '--runInBand', `--config=${config}`])
    assert.equal(JSON.parse(stdout).numPassedTests, cases.length)
  })
}
