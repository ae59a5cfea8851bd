import assert from 'node:assert/strict'
import { endless, events } from './reading.js'

export function sseInPage(test, engine) {
  test('an EventSource gets named events, and reconnects', async (page) => {
    const received = await page.evaluate(() => {
      let connections = 0
      worker.use(
        sse('/api/events', ({ client }) => {
          client.send({ id: String(++connections), retry: 1, event: 'tick', data: ' é\nb' })
          client.close()
        }),
      )
      const ticks = []
      const source = new EventSource('/api/events')
      return new Promise((resolve) =>
        source.addEventListener('tick', ({ lastEventId, data }) => {
          if (ticks.push(lastEventId + data) === 2) resolve(ticks.slice())
        }),
      )
    })
    assert.deepEqual(received, ['1 é\nb', '2 é\nb'])
  })

  // docs/sse.md states this limit. When the test fails, Chromium has lifted it.
  test("Last-Event-ID comes from fetch, but Chromium hides an EventSource's", async (page) => {
    const ids = await page.evaluate(async () => {
      const seen = []
      const reconnected = Promise.withResolvers()
      worker.use(
        sse('/api/events', ({ client, request }) => {
          if (seen.push(request.headers.get('last-event-id')) === 3)
            reconnected.resolve(seen.slice())
          client.send({ id: '1', retry: 1, data: 'a' })
          client.close()
        }),
      )
      await text('/api/events', { headers: { accept: 'text/event-stream', 'last-event-id': '7' } })
      globalThis.source = new EventSource('/api/events')
      return reconnected.promise
    })
    assert.deepEqual(ids, ['7', null, engine === 'Chromium' ? null : '1'])
  })

  test('it opens before any message, and finalize() runs when it is closed', async (page) => {
    const readyState = await page.evaluate(async () => {
      const left = Promise.withResolvers()
      worker.use(sse('/api/events', ({ finalize }) => finalize(left.resolve)))
      const source = new EventSource('/api/events')
      await new Promise((resolve) => (source.onopen = resolve))
      const state = source.readyState
      source.close()
      await left.promise
      return state
    })
    assert.equal(readyState, 1)
  })

  test('error() reaches the EventSource', async (page) => {
    const seen = await page.evaluate(() => {
      let client
      worker.use(sse('/api/events', (info) => (client = info.client).send({ data: 'a' })))
      const source = new EventSource('/api/events')
      source.onmessage = () => client.error()
      return new Promise((resolve) => (source.onerror = ({ type }) => resolve(type)))
    })
    assert.equal(seen, 'error')
  })

  test('server.connect() forwards and replaces real events', async (page, site) => {
    site.routes['/api/events'] = () => events(endless('data: a\n\ndata: b\n\n'))
    const received = await page.evaluate(() => {
      worker.use(
        sse('/api/events', ({ server, client }) => {
          server.connect().onmessage = (event) => {
            if (event.data !== 'b') return
            event.preventDefault()
            client.send({ data: 'B' })
          }
        }),
      )
      const data = []
      const source = new EventSource('/api/events')
      return new Promise((resolve) => {
        source.onmessage = (event) => data.push(event.data) === 2 && resolve(data)
      })
    })
    assert.deepEqual(received, ['a', 'B'])
  })
}
