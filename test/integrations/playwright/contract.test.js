import assert from 'node:assert/strict'
import { it } from 'node:test'
import { http, passthrough } from 'standin'
import { backend } from '../../transports/contract/backend.js'
import { casesWithout } from '../../transports/contract/cases.js'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { useBrowser } from './site.js'

const open = useBrowser()

/** No page can read these, and browsers stream an upload only over HTTP/2. */
const CASES = casesWithout('set-cookie', 'manual-redirects', 'request-streams')

async function runCase({ name, base }) {
  const { cases } = await import('/test/transports/contract/cases.js')
  return cases.find((it) => it.name === name).run(fetch, new URL(base, location).href)
}

async function startOwnMocks(transport) {
  const { setupWorker } = await import('/dist/browser.mjs')
  await setupWorker().start({ transport, quiet: true })
}

async function runAll(t, page, base) {
  for (const { name, expected } of CASES) {
    await t.test(name, { timeout: 30_000 }, async () => {
      assert.deepEqual(await page.evaluate(runCase, { name, base }), expected)
    })
  }
}

const MODES = {
  'at the app’s origin': { base: '/contract' },
  'at another origin, over https': { base: 'https://api.test/contract' },
  'ahead of the app’s own worker': { base: '/contract', transport: 'worker' },
  'ahead of the app’s own mocks in the page': { base: '/contract', transport: 'page' },
}

for (const [mode, { base, transport }] of Object.entries(MODES)) {
  it(`the contract, mocked ${mode}`, async (t) => {
    const { page, site } = await open(t, [http.all(`${base}/*`, ({ request }) => backend(request))])
    if (transport) await page.evaluate(startOwnMocks, transport)
    await runAll(t, page, base)
    assert.deepEqual(
      site.requests.filter((line) => line.includes(' /contract/')),
      [],
    )
  })
}

it('the contract, passed through', async (t) => {
  const { page, site, network } = await open(t, [http.all('*/contract/*', passthrough)])
  const serve = async (request) =>
    request.url.includes('/test/')
      ? fetch(site.origin + new URL(request.url).pathname)
      : backend(request)
  const real = await untilEnd(t, startRealServer(serve))
  await page.goto(`${real.origin}/contract/text`)
  await runAll(t, page, '/contract')
  assert.ok(network.requests().length > CASES.length)
})
