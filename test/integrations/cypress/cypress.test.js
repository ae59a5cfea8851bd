import assert from 'node:assert/strict'
import { join } from 'node:path'
import { after, before, test } from 'node:test'
import { setupMocks } from '../../../dist/cypress.mjs'
import { launchChromium } from '../../support/browsers.js'
import { folder, openRunner, run, startRunner } from './runner.js'

let browser
before(async () => (browser = await launchChromium()))
after(() => browser.close())

const EXAMPLE = {
  support: join(folder, 'cypress/support/e2e.ts'),
  spec: join(folder, 'cypress/e2e/books.cy.ts'),
}
const own = (name) => ({
  support: join(import.meta.dirname, 'specs/support.js'),
  spec: join(import.meta.dirname, `specs/${name}.cy.js`),
})

async function open(t, files, options) {
  const server = await startRunner(files)
  const runner = await openRunner(browser, server, options)
  t.after(() => runner.page.close().then(server.close))
  return runner
}

function assertPassed(results, count) {
  assert.deepEqual(
    results.filter(({ error }) => error),
    [],
  )
  assert.equal(results.length, count)
}

test('the example and the adapter’s source type-check against Cypress’s types', () => {
  for (const project of [folder, import.meta.dirname]) {
    assert.deepEqual(run('typescript/bin/tsc', ['-p', project]), { status: 0, output: '' })
  }
})

test('the example’s spec mocks the app’s frame, runs again, and never reloads by itself', async (t) => {
  const runner = await open(t, EXAMPLE)
  assertPassed(await runner.run(), 3)
  assertPassed(await runner.run(), 3)
  assert.equal(runner.specLoads(), 2)
})

test('the commands', async (t) => {
  assertPassed(await (await open(t, own('commands'))).run(), 18)
})

test('a response has longer than a request', async (t) => {
  const runner = await open(t, own('slow-response'), { overrides: { requestTimeout: 1 } })
  assertPassed(await runner.run(), 1)
})

test('a mistake fails its test, and says what to do', async (t) => {
  const errors = (await (await open(t, own('mistakes'))).run()).map(({ error }) => error)
  const expected = [
    /Waited 50 ms for a request to GET \/api\/book\. The latest .*\s+GET \S+\/api\/default/,
    /Waited 50 ms for the response to GET \/api\/rows\. .* its body has not ended/,
    /takes a method first, such as "GET", but got "\/api\/books"/,
    /resolver for GET \/api\/books must be a function/,
    /alias for query Books goes last/,
    /cy\.waitForQuery\(\) takes an alias with its "@"/,
    /@thing was not made by cy\.interceptRequest\(\)/,
  ]
  assert.equal(errors.length, expected.length)
  expected.forEach((pattern, index) => assert.match(errors[index], pattern))
})

for (const [title, options, message] of [
  ['no baseUrl', { overrides: { baseUrl: null } }, /Set baseUrl/],
  ['no Service Worker', { serviceWorkers: 'block' }, /only through a Service Worker/],
]) {
  test(`with ${title}, no test runs unmocked`, async (t) => {
    const results = await (await open(t, EXAMPLE, options)).run()
    assert.equal(results.length, 1)
    assert.match(results[0].error, message)
  })
}

test('outside Cypress, setupMocks() says where it belongs', () => {
  assert.throws(setupMocks, { code: 'ERR_STANDIN_WRONG_RUNTIME', message: /support file/ })
})
