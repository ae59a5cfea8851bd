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

/** WebKit's own faults. A failure is expected, so that the list shrinks when WebKit is mended. */
const WEBKIT_FAULTS = {
  // It takes a broken connection for the end of the body.
  'a stream that breaks fails the read': /real server|passed through/,
  // It drops the body when it follows a redirect that a worker gave.
  'a POST redirected with 307': /mocked by the worker/,
  'a POST redirected with 308': /mocked by the worker/,
  // It cannot read a Request that was made from a FormData with a file.
  'a multipart form with a file': /mocked in the page/,
}

async function setUp({ mocks, transport }) {
  const { backend } = await import('/test/transports/contract/backend.js')
  globalThis.seen = 0
  const resolver = ({ request }) => (seen++, mocks ? backend(request) : passthrough())
  await setupWorker(http.all('/contract/*', resolver)).start({ transport })
}

async function runCase({ name, client, isFault }) {
  const { cases } = await import('/test/transports/contract/cases.js')
  const { run } = cases.find((it) => it.name === name)
  // Only a known fault may never settle. Any other case gets all the time that it needs.
  const stalled = new Promise((resolve) => isFault && setTimeout(resolve, 5000, 'stalled'))
  return Promise.race([run(globalThis[client], `${location.origin}/contract`), stalled])
}

export function contract({ it, engine }) {
  for (const [mode, options] of Object.entries(MODES)) {
    it(`the contract: ${mode}`, async ({ site, open, t }) => {
      const tab = await open()
      if (options) await tab.evaluate(setUp, options)
      for (const [client, cases] of Object.entries(CLIENTS)) {
        for (const { name, expected } of cases) {
          const isFault = engine === 'WebKit' && WEBKIT_FAULTS[name]?.test(mode)
          await t.test(
            `${client}: ${name}${isFault ? ' (still fails in WebKit)' : ''}`,
            async () => {
              const compare = isFault ? assert.notDeepEqual : assert.deepEqual
              compare(await tab.evaluate(runCase, { name, client, isFault }), expected)
            },
          )
        }
      }
      const reached = site.requests.filter((line) => line.includes(' /contract/'))
      assert.equal(reached.length === 0, Boolean(options?.mocks))
      if (options) assert.ok((await tab.evaluate(() => seen)) > CLIENTS.fetch.length)
    })
  }
}
