import assert from 'node:assert/strict'
import { deferred } from '../../support/mocking.js'
import { endless, events, open, receive, STREAM, textOf } from './reading.js'

const sending =
  (...messages) =>
  ({ client }) => {
    for (const message of messages) client.send(message)
    client.close()
  }

export const streams = ({ sse, http, HttpHandler, HttpResponse }) => ({
  async 'messages, on the wire'({ mock }) {
    const messages = [{ data: 'a' }, { id: '1', event: 'e', data: { a: 1 } }, { retry: 5 }]
    mock(sse(STREAM, sending(...messages, { data: 'b\nc\r\nd\re' }, { data: '' }, { data: 0 })))
    const response = await open()
    assert.equal(response.headers.get('content-type'), 'text/event-stream')
    assert.equal(response.headers.get('cache-control'), 'no-cache')
    assert.equal(
      await response.text(),
      'data:a\n\nid:1\nevent:e\ndata:{"a":1}\n\nretry:5\n\ndata:b\ndata:c\ndata:d\ndata:e\n\ndata:\n\ndata:0\n\n',
    )
  },

  async 'an EventSource gets named events, and resumes from Last-Event-ID'({ mock }) {
    mock(
      sse(STREAM, ({ client, request }) => {
        const id = String(Number(request.headers.get('last-event-id')) + 1)
        sending({ retry: 1 }, { id, event: 'tick', data: 'é\n\ndata: x' })({ client })
      }),
    )
    assert.deepEqual(await receive(2, ['tick']), [
      ['tick', 'é\n\ndata: x', '1'],
      ['tick', 'é\n\ndata: x', '2'],
    ])
  },

  async 'messages arrive as they are sent'({ mock }) {
    let client
    mock(sse(STREAM, (info) => void (client = info.client).send({ data: 'first' })))
    const reader = (await open()).body.pipeThrough(new TextDecoderStream()).getReader()
    assert.equal((await reader.read()).value, 'data:first\n\n')
    sending({ data: 'second' })({ client })
    assert.equal((await reader.read()).value, 'data:second\n\n')
    assert.equal((await reader.read()).done, true)
  },

  async 'the resolver gets params and cookies, and finalize() runs at the end'({ mock }) {
    const finalized = deferred()
    mock(
      sse(`${STREAM}/:room`, ({ client, params, cookies, finalize }) => {
        finalize(finalized.resolve)
        sending({ data: [params.room, cookies.user] })({ client })
      }),
    )
    const text = await textOf(open(`${STREAM}/lobby`, { headers: { cookie: 'user=ada' } }))
    assert.equal(text, 'data:["lobby","ada"]\n\n')
    await finalized
  },

  async 'dispatchEvent() sends a message or ends the stream'({ mock }) {
    mock(
      sse(STREAM, ({ client }) => {
        client.dispatchEvent(new MessageEvent('message', { data: 'a', lastEventId: '4' }))
        client.dispatchEvent(new MessageEvent('named', { data: 'b' }))
        client.dispatchEvent(new Event('close'))
      }),
    )
    assert.equal(await textOf(open()), 'id:4\ndata:a\n\nevent:named\ndata:b\n\n')
  },

  async 'error() cuts the connection'({ mock }) {
    mock(sse(STREAM, ({ client }) => client.error()))
    assert.equal(await textOf(open()), '<cut>')
  },

  async 'a request for something else goes to the next handler'({ mock }) {
    const handler = sse(STREAM, sending())
    mock(
      handler,
      http.all(STREAM, () => HttpResponse.text('other')),
    )
    assert.equal(await textOf(fetch(STREAM)), 'other')
    assert.equal(await textOf(open(STREAM, { method: 'POST' })), 'other')
    assert.equal(await handler.test({ request: new Request(STREAM) }), false)
    assert.ok(handler instanceof HttpHandler)
  },

  async 'a thrown response is the answer, and a thrown error a 500'({ mock }) {
    mock(
      sse(`${STREAM}/private`, () => Promise.reject(new Response(null, { status: 401 }))),
      sse(STREAM, () => assert.fail('Broken')),
    )
    assert.deepEqual([(await open(`${STREAM}/private`)).status, (await open()).status], [401, 500])
  },

  async 'server.connect() forwards what is not prevented'({ mock, startReal }) {
    const text =
      'id: 1\ndata: a\ndata: b\n\n: note\n\nevent: secret\ndata: c\n\nevent: other\ndata: d\n\n'
    const { origin } = await startReal(() => events(endless(text)))
    const seen = []
    let client
    mock(
      sse(origin, (info) => {
        client = info.client
        const source = info.server.connect()
        source.onopen = () => seen.push(source.readyState)
        source.addEventListener('secret', (event) => {
          event.preventDefault()
          seen.push(event.data)
        })
        source.addEventListener('other', () => setImmediate(() => (source.close(), client.close())))
      }),
    )
    const expected = 'id:1\ndata:a\ndata:b\n\nid:1\nevent:other\ndata:d\n\n'
    assert.equal(await textOf(open(origin)), expected)
    assert.deepEqual(seen, [1, 'c'])
  },

  async 'a real server that refuses cuts the connection'({ mock, startReal }) {
    const { origin } = await startReal(() => new Response(null, { status: 404 }))
    mock(sse(origin, ({ server }) => void server.connect()))
    assert.equal(await textOf(open(origin)), '<cut>')
  },
})

export function differences({ sse, http }) {
  const wire =
    (resolver) =>
    ({ mock }) => (mock(sse(STREAM, resolver)), textOf(open()))
  return {
    'with no global EventSource': {
      run({ t }) {
        const { EventSource } = globalThis
        t.after(() => EventSource && Object.assign(globalThis, { EventSource }))
        delete globalThis.EventSource
        try {
          return sse(STREAM, sending()).info.header
        } catch {
          return 'throws'
        }
      },
      standin: `GET ${STREAM}`,
      msw: 'throws',
    },
    'data that starts with a space': {
      run: async ({ mock }) => (
        mock(sse(STREAM, sending({ data: ' word' }))),
        (await receive(1))[0][1]
      ),
      standin: ' word',
      msw: 'word',
    },
    'a line break in a name': {
      async run({ mock }) {
        mock(sse(STREAM, sending({ event: 'a\ndata:b', data: 'c' })))
        return (await open()).status
      },
      standin: 500,
      msw: 200,
    },
    'retry beside data, and an empty id': {
      run: wire(sending({ retry: 5, data: 'a' }, { id: '', data: 'b' })),
      standin: 'retry:5\ndata:a\n\nid:\ndata:b\n\n',
      msw: 'retry:5\n\ndata:b\n\n',
    },
    'an object in a dispatched event': {
      run: wire(({ client }) => {
        client.dispatchEvent(new MessageEvent('message', { data: { a: 1 } }))
        client.close()
      }),
      standin: 'data:{"a":1}\n\n',
      msw: 'data:[object Object]\n\n',
    },
    'what was sent just before error()': {
      run: wire(({ client }) => (client.send({ data: 'a' }), client.error())),
      standin: 'data:a\n\n<cut>',
      msw: '<cut>',
    },
    'a returned response': {
      run: wire(({ client }) => (client.close(), new Response('returned'))),
      standin: 'returned',
      msw: '',
    },
    'a resolver that sends and then goes on working': {
      async run({ mock }) {
        const order = []
        const resolver = async ({ client }) => {
          client.send({ data: 'a' })
          await new Promise(setImmediate)
          order.push('resolver')
          client.close()
        }
        mock(sse(STREAM, resolver)).events.on('request:end', () => order.push('response'))
        await textOf(open())
        return order
      },
      standin: ['response', 'resolver'],
      msw: ['resolver', 'response'],
    },
    'an Accept header with several types': {
      run({ mock }) {
        mock(
          sse(STREAM, sending({ data: 'a' })),
          http.get(STREAM, () => new Response('other')),
        )
        return textOf(open(STREAM, { headers: { accept: 'application/json, text/event-stream' } }))
      },
      standin: 'data:a\n\n',
      msw: 'other',
    },
    'a replaced event keeps its place': {
      async run({ mock, startReal }) {
        const { origin } = await startReal(() => events(endless('data: a\n\ndata: b\n\n')))
        mock(
          sse(origin, ({ server, client }) => {
            const source = server.connect()
            source.addEventListener('message', (event) => {
              if (event.data !== 'b') return
              event.preventDefault()
              client.send({ data: 'B' })
              setImmediate(() => (source.close(), client.close()))
            })
          }),
        )
        return textOf(open(origin))
      },
      standin: 'data:a\n\ndata:B\n\n',
      msw: 'data:B\n\ndata:a\n\n',
    },
    "server.connect() and the client's headers, and the server's retry": {
      async run({ mock, startReal }) {
        const { origin } = await startReal(({ headers }) =>
          events(
            `retry: 9\n\ndata: ${headers.get('authorization')} ${headers.get('last-event-id')}\n\n`,
          ),
        )
        mock(
          sse(origin, ({ server, client }) => {
            const source = server.connect()
            source.addEventListener('message', (event) => {
              event.preventDefault()
              source.close()
              sending({ data: event.data })({ client })
            })
          }),
        )
        return textOf(open(origin, { headers: { authorization: 'key', 'last-event-id': '7' } }))
      },
      standin: 'retry:9\n\ndata:key 7\n\n',
      msw: 'data:null null\n\n',
    },
  }
}
