// Makes each drawn call with no standin, passed through, and mocked, and compares what was seen.
// SEEDS=1-2000 tries other seeds, and SEEDS=17 repeats one.
import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { chooser, seedsUpTo } from '../../support/seeds.js'
import { drawFetch, drawSocket, drawXhr } from './draws.js'
import { withoutKnownDifferences } from './known-differences.js'
import { startServers } from './server.js'

const DRAWS = { fetch: [drawFetch, 120], XHR: [drawXhr, 50], WebSocket: [drawSocket, 40] }
const SET_UPS = ['worker', 'page'].flatMap((transport) =>
  ['passed', 'passed to a listener', 'mocked'].map((mode) => ({ transport, mode })),
)
/** Only so that a call which hangs is reported with its seed. */
const HANG_MILLISECONDS = 30_000

const servers = await startServers()
const browser = await launchChromium()
after(() => browser.close().then(servers.close))

async function openPage(setUp) {
  const page = await browser.newPage()
  await page.exposeFunction('realServerClosed', (id) => servers.run(id).closed.promise)
  await page.exposeFunction('cutRealServer', (id) => servers.run(id).cut.resolve())
  await page.goto(servers.origin)
  if (setUp) await page.evaluate((given) => start(given), setUp)
  return page
}

const alone = await openPage()
const pages = await Promise.all(SET_UPS.map(openPage))
let runCount = 0

async function observe(page, client, draw) {
  const id = String(++runCount)
  const record = Object.assign(servers.run(id), { draw })
  const origin = draw.isCrossOrigin ? servers.otherOrigin : servers.origin
  async function complete() {
    const { seen, requests } = await page.evaluate((it) => run(it), { client, id, origin, draw })
    // Whether a request that is given up at once still arrives is a race, with no standin too.
    const isRace = draw.abortsFirst || draw.ending === 'abort at once'
    const comparable = (list) => (isRace ? [] : withoutBoundaries(list))
    return { seen, handled: comparable(requests), served: comparable(record.requests) }
  }
  let timer
  const hang = new Promise((resolve) => {
    timer = setTimeout(resolve, HANG_MILLISECONDS, { seen: 'a hang', handled: [], served: [] })
  })
  return Promise.race([complete(), hang]).finally(() => clearTimeout(timer))
}

const withoutBoundaries = (requests) =>
  JSON.parse(JSON.stringify(requests).replace(/WebKitFormBoundary\w+/g, 'boundary'))

/** A handler is not shown the headers that the network stack adds. */
const asTheAppMadeIt = ({ method, headers, body }) => ({
  method,
  headers: headers.filter(([name]) => /^(x-|content-type|cookie)/.test(name)),
  body,
})

function comparable({ seen, served, handled }, { mode }, isReference) {
  if (mode !== 'mocked') return { seen, requests: served }
  const requests = (isReference ? served : handled).map(asTheAppMadeIt)
  return { seen, requests, escaped: isReference ? [] : served }
}

for (const [client, [drawCall, count]] of Object.entries(DRAWS)) {
  test(`${client} sees what it would with a real server alone`, async () => {
    for (const seed of seedsUpTo(count)) {
      const draw = drawCall(chooser(seed))
      const [reference, ...results] = await Promise.all(
        [alone, ...pages].map((page) => observe(page, client, draw)),
      )
      const drawn = JSON.stringify(draw, (key, value) => (key === 'base64' ? undefined : value))
      assert.notEqual(reference.seen, 'a hang', `Seed ${seed} hangs with no standin: ${drawn}`)
      for (const [index, setUp] of SET_UPS.entries()) {
        const [actual, expected] = [results[index], reference].map((result) =>
          withoutKnownDifferences(comparable(result, setUp, result === reference), {
            client,
            draw,
            ...setUp,
          }),
        )
        const title = `seed ${seed}, ${setUp.mode} on "${setUp.transport}": ${drawn}`
        assert.deepEqual({ [title]: actual }, { [title]: expected })
      }
    }
  })
}
