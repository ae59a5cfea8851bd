import assert from 'node:assert/strict'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, it } from 'node:test'
import { pathOf } from '../../support/browsers.js'
import { example } from '../../support/example.js'

const { folder, run } = example('examples/playwright')
const playwright = (...args) =>
  run('@playwright/test/cli.js', ['test', '--timeout=120000', ...args], {
    CHROMIUM_PATH: pathOf('Chromium'),
  })

/** Writes the example's configuration to a folder, with time limits that a busy machine can meet. */
function configIn(name, overrides) {
  const path = join(folder, '.cache', name)
  rmSync(path, { recursive: true, force: true })
  mkdirSync(path, { recursive: true })
  const config = `
    import config from '../../playwright.config.ts'
    export default {
      ...config,
      outputDir: 'results',
      expect: { timeout: 60_000 },
      webServer: { ...config.webServer, cwd: '../..' },
      ...${JSON.stringify(overrides)},
    }`
  writeFileSync(join(path, 'playwright.config.js'), config)
  return path
}

it('the example passes', () => {
  const { status, output } = playwright('--config', configIn('example', { testDir: '../../tests' }))
  assert.equal(status, 0, output)
  assert.match(output, /\b3 passed/)
})

it('the example type-checks against Playwright’s own types', () => {
  assert.deepEqual(run('typescript/bin/tsc'), { status: 0, output: '' })
})

describe('the fixtures', () => {
  let results
  const resultOf = (start) => results.find(({ title }) => title.startsWith(start))

  before(() => {
    const reporter = [['json', { outputFile: 'report.json' }]]
    const specs = configIn('specs', { testDir: '.', workers: 1, reporter })
    cpSync(join(import.meta.dirname, 'specs'), specs, { recursive: true })
    playwright('--config', specs)
    const { suites, errors } = JSON.parse(readFileSync(join(specs, 'report.json')))
    assert.deepEqual(errors, [])
    results = suites[0].specs.map(({ title, tests }) => ({ title, ...tests[0].results[0] }))
  })

  it('pass the tests that should pass, and attach nothing to them', () => {
    const passing = results.filter(({ title }) => !title.startsWith('fails'))
    assert.equal(passing.length, 7)
    for (const { title, status, errors, attachments } of passing) {
      assert.deepEqual([title, status, errors, attachments], [title, 'passed', [], []])
    }
  })

  it('attach a failed test’s journal as HAR, without its secrets', () => {
    const { status, attachments } = resultOf('fails an assertion')
    const har = readFileSync(attachments.find(({ name }) => name === 'network.har').path, 'utf8')
    const { request, response } = JSON.parse(har).log.entries.at(-1)
    assert.deepEqual(
      [status, new URL(request.url).pathname, response.content.text],
      ['failed', '/api/books', '["Emma"]'],
    )
    assert.match(har, /No news\./)
    assert.doesNotMatch(har, /hush-hush/)
  })

  it('fail a test for a miss', () => {
    const { status, error, attachments } = resultOf('fails for a miss')
    assert.equal(status, 'failed')
    assert.match(error.message, /No handler matched GET \S+\/api\/boks/)
    assert.ok(attachments.some(({ name }) => name === 'network.har'))
  })
})
