// jsdom's classes on Node's own global object, next to Node's `Request`, as Vitest arranges it.
import assert from 'node:assert/strict'
import { after, before, describe, test } from 'node:test'
import * as jsdom from 'jsdom'
import * as jsdom26 from 'jsdom26'
import { dispatch } from '../../../src/core/dispatch/dispatch.ts'
import { createMock } from '../../../src/core/mock/create-mock.ts'
import { http, HttpResponse } from '../../../src/entries/index.ts'
import { fetchTransport } from '../../../src/transports/fetch/fetch-transport.ts'
import { installDomBodies } from '../../../src/transports/node-dom/dom-bodies.ts'
import { patch } from '../../../src/transports/patch.ts'
import { xhrTransport } from '../../../src/transports/xhr/xhr-transport.ts'
import { BYTES } from '../contract/backend.js'
import { next, send } from './page/trace.js'

const API = 'https://api.test'
const GLOBALS = `document XMLHttpRequest Event ProgressEvent AbortController
  Blob File FormData URLSearchParams`.split(/\s+/)

const describeValue = async (value) =>
  value instanceof File
    ? [value.name, value.type, [...new Uint8Array(await value.arrayBuffer())]]
    : value

const mock = createMock('test', [
  http.post(`${API}/form`, async ({ request }) => {
    const form = await request.clone().formData()
    const entries = [...form].map(async ([name, value]) => [name, await describeValue(value)])
    return HttpResponse.json(await Promise.all(entries))
  }),
  http.post(`${API}/echo`, async ({ request }) =>
    HttpResponse.json([request.headers.get('content-type'), await request.text()]),
  ),
  http.get(`${API}/hello`, () => HttpResponse.text('hello')),
  http.get(`${API}/never`, () => new Promise(() => {})),
])

const clients = {
  fetch: async (url, body) => (await fetch(url, { method: 'POST', body })).json(),
  XHR: async (url, body) => (await send('POST', url, { body, responseType: 'json' })).response,
}

test('without a DOM, nothing is patched', () => {
  const members = () => [Reflect.ownKeys(globalThis), Request.prototype.formData]
  const untouched = members()
  const stops = [xhrTransport()(assert.fail), installDomBodies()]
  assert.deepEqual(members(), untouched)
  for (const stop of stops) stop()
})

for (const [version, { JSDOM }] of Object.entries({ jsdom, 'jsdom 26': jsdom26 })) {
  describe(version, () => {
    const undo = []
    before(() => {
      const { window } = new JSDOM('', { url: 'https://app.test/' })
      const network = (request) => dispatch([mock], request)
      undo.push(...GLOBALS.map((name) => patch(globalThis, name, window[name])))
      undo.push(installDomBodies(), fetchTransport()(network), xhrTransport()(network))
    })
    after(() => undo.reverse().forEach((restore) => restore()))

    for (const [client, post] of Object.entries(clients)) {
      test(`${client}: a form keeps its files’ bytes, names and types`, async () => {
        const form = new FormData()
        form.append('a "b"; filename=c', 'one\ntwo')
        form.append('file', new File([BYTES], 'ré"su;mé.bin', { type: 'application/x-test' }))
        form.append('file', new Blob([]))
        assert.deepEqual(await post(`${API}/form`, form), [
          ['a "b"; filename=c', 'one\r\ntwo'],
          ['file', ['ré"su;mé.bin', 'application/x-test', [...BYTES]]],
          ['file', ['blob', 'application/octet-stream', []]],
        ])
      })
      test(`${client}: a file and a query are bodies`, async () => {
        const file = new File(['Zoë'], 'name.txt', { type: 'text/x-name' })
        assert.deepEqual(await post(`${API}/echo`, file), ['text/x-name', 'Zoë'])
        assert.deepEqual(await post(`${API}/echo`, new URLSearchParams({ q: 'ë' })), [
          'application/x-www-form-urlencoded;charset=UTF-8',
          'q=%C3%AB',
        ])
      })
    }

    test('a form that is cut short is refused', async () => {
      const headers = { 'content-type': 'multipart/form-data; boundary=b' }
      const body = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1'
      await assert.rejects(new Response(body, { headers }).formData(), /it has no end/)
    })

    test('with every scheduler fake, an XHR is answered and its timeout follows the clock', async (t) => {
      t.mock.timers.enable()
      const restore = patch(globalThis, 'queueMicrotask', () => {})
      t.after(restore)
      assert.equal((await send('GET', `${API}/hello`)).responseText, 'hello')

      const xhr = new XMLHttpRequest()
      xhr.open('GET', `${API}/never`)
      xhr.timeout = 5000
      xhr.send()
      const timedOut = next(xhr, 'timeout')
      t.mock.timers.tick(4999)
      assert.equal(xhr.readyState, 1)
      t.mock.timers.tick(1)
      await timedOut
    })
  })
}
