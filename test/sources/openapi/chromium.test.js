import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { testsInChromium } from '../../support/mocked-page.js'
import { fromOpenApi } from '../../support/openapi.js'
import { content, documentOf, SHELTER } from './support.js'

const test = testsInChromium()

/** Runs in the page, where `worker` may not be there after a reload. */
async function start({ source, options }) {
  const { fromOpenApi } = await import('/dist/openapi.mjs')
  if (!globalThis.worker) {
    globalThis.worker = setupWorker()
    await worker.start({ onUnhandledRequest: 'error', quiet: true })
  }
  globalThis.api = await fromOpenApi(source, options)
  worker.use(...api.handlers)
  globalThis.send = async (method, path, body) => {
    const init = {
      method,
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    }
    return (await fetch(path, init)).json()
  }
}

function shelterAt(site, options) {
  site.routes['/spec.yaml'] = () => new Response(readFileSync(SHELTER))
  return { source: '/spec.yaml', options: { baseUrl: '/api', ...options } }
}

test('a page loads a document past its own mocks, and gets the data that Node gets', async (page, site) => {
  await page.evaluate(start, shelterAt(site))
  assert.deepEqual(
    await page.evaluate(() => send('GET', '/api/pets')),
    (await fromOpenApi(SHELTER)).example('listPets'),
  )
  await page.evaluate(() => worker.verify())
  assert.deepEqual(site.apiRequests(), [])
})

test('faults reach verify(), even past a condition', async (page, site) => {
  await page.evaluate(start, shelterAt(site))
  await page.evaluate(async () => {
    const drifted = http.post('/api/pets', () => HttpResponse.json({ id: 1 }, { status: 201 }), {
      body: { name: 'Rex' },
    })
    worker.use(...api.check(drifted), api.mock('createPet', 201, { body: { name: 1 } }))
    await send('POST', '/api/pets', { name: 'Rex' })
    await send('POST', '/api/pets', { name: 1 })
  })
  await assert.rejects(
    page.evaluate(() => worker.verify()),
    /"name" is required.*"name" must be a string/s,
  )
})

test('persisted items outlast a reload, until a reset', async (page, site) => {
  const setUp = shelterAt(site, {
    stateful: { persist: true, data: { '/pets': [{ id: 1, name: 'Old' }] } },
  })
  const names = () =>
    page.evaluate(async () => (await send('GET', '/api/pets')).data.map(({ name }) => name))
  const reload = () => page.reload().then(() => page.evaluate(start, setUp))
  await page.evaluate(start, setUp)
  await page.evaluate(() =>
    send('POST', '/api/pets', { name: 'Rex' }).then(() =>
      fetch('/api/pets/1', { method: 'DELETE' }),
    ),
  )
  await reload()
  assert.deepEqual(await names(), ['Rex'])

  const stored = JSON.parse(await page.evaluate(() => localStorage['standin:openapi:Shelter']))
  const rex = await page.evaluate(() => send('GET', '/api/pets/2'))
  assert.deepEqual(stored, {
    version: 1,
    collections: [
      [
        '/pets',
        [
          ['1', null],
          ['2', rex],
        ],
      ],
    ],
  })

  await reload()
  await page.evaluate(() => worker.reset())
  await reload()
  assert.deepEqual(await names(), ['Old'])

  for (const text of ['{', JSON.stringify({ ...stored, version: 2 })]) {
    await page.evaluate((it) => (localStorage['standin:openapi:Shelter'] = it), text)
    assert.deepEqual(await names(), ['Old'])
  }
})

test('the browser can use the images, XML and events that are served', async (page) => {
  const giveAs = (type, schema) => ({ get: { responses: { 200: content(schema, type) } } })
  const types = ['png', 'gif', 'jpeg', 'svg+xml', 'webp']
  const note = { type: 'object', properties: { '1 <b>': { const: 'a & b' } } }
  const paths = {
    ...Object.fromEntries(types.map((type) => [`/${type}`, giveAs(`image/${type}`)])),
    '/xml': giveAs('application/xml', note),
    '/events': giveAs('text/event-stream', note),
  }
  await page.evaluate(start, { source: { ...documentOf(paths), servers: [{ url: '/api' }] } })
  const seen = await page.evaluate(async (types) => {
    for (const type of types) await Object.assign(new Image(), { src: `/api/${type}` }).decode()
    const xml = new DOMParser().parseFromString(await (await fetch('/api/xml')).text(), 'text/xml')
    const source = new EventSource('/api/events')
    const { data } = await new Promise((resolve) => (source.onmessage = resolve))
    source.close()
    return [xml.documentElement.textContent, JSON.parse(data)]
  }, types)
  assert.deepEqual(seen, ['a & b', { '1 <b>': 'a & b' }])
})

test('two tabs share persisted items', async (page, site) => {
  const setUp = shelterAt(site, { stateful: { persist: true, data: { '/pets': [] } } })
  const [other] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate(() => void open('/')),
  ])
  await other.waitForLoadState()
  const add = (tab, name) => tab.evaluate((it) => send('POST', '/api/pets', { name: it }), name)
  const list = (tab) =>
    tab.evaluate(async () => (await send('GET', '/api/pets')).data.map((it) => it.id + it.name))

  await page.evaluate(start, setUp)
  await add(page, 'Rex')
  await other.evaluate(start, setUp)
  await add(other, 'Tom')
  assert.deepEqual(
    [await list(page), await list(other)],
    [
      ['1Rex', '2Tom'],
      ['1Rex', '2Tom'],
    ],
  )
  await other.evaluate(() => worker.reset())
  assert.deepEqual(await list(page), [])
})
