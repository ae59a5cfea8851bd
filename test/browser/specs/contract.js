import assert from 'node:assert/strict'
import { casesWithout } from '../../contract/cases.js'

/** No page can read these, and browsers stream an upload only over HTTP/2. */
const BEYOND_BROWSERS = ['set-cookie', 'manual-redirects', 'request-streams']
const CLIENTS = {
  fetch: casesWithout(...BEYOND_BROWSERS),
  xhrFetch: casesWithout(...BEYOND_BROWSERS, 'response-streams'),
}

const MODES = {
  'a real server': undefined,
  'mocked by the worker': { mocks: true, transport: 'worker' },
  'passed through the worker': { mocks: false, transport: 'worker' },
  'mocked in the page': { mocks: true, transport: 'page' },
  'passed through in the page': { mocks: false, transport: 'page' },
}

async function setUp({ mocks, transport }) {
  const { backend } = await import('/test/contract/backend.js')
  globalThis.seen = 0
  const resolver = ({ request }) => (seen++, mocks ? backend(request) : passthrough())
  await setupWorker(http.all('/contract/*', resolver)).start({ transport })
}

async function runCase({ name, client }) {
  const { cases } = await import('/test/contract/cases.js')
  const { run } = cases.find((it) => it.name === name)
  const stalled = new Promise((resolve) => setTimeout(resolve, 5000, 'stalled'))
  return Promise.race([run(globalThis[client], `${location.origin}/contract`), stalled])
}

export function contract({ it }) {
  for (const [mode, options] of Object.entries(MODES)) {
    it(`the contract: ${mode}`, async ({ site, open, t }) => {
      const tab = await open()
      if (options) await tab.evaluate(setUp, options)
      for (const [client, cases] of Object.entries(CLIENTS)) {
        for (const { name, expected } of cases) {
          await t.test(`${client}: ${name}`, async () => {
            assert.deepEqual(await tab.evaluate(runCase, { name, client }), expected)
          })
        }
      }
      const reached = site.requests.filter((line) => line.includes(' /contract/'))
      assert.equal(reached.length === 0, Boolean(options?.mocks))
      if (options) assert.ok((await tab.evaluate(() => seen)) > CLIENTS.fetch.length)
    })
  }
}
