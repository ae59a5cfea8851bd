// Each contender serves the same API with its default options, and gives the origin to call:
//   GET  /r<i>/:id  → { id }      for i below `count`
//   POST /echo      → the JSON that was sent
//   GET  /stream/:megabytes
import { resolveStandin } from '../standin.js'

const ORIGIN = 'http://api.test'
const JSON_TYPE = { 'content-type': 'application/json' }
const CHUNK_BYTES = 2 ** 16
const range = (count) => Array.from({ length: count }, (_, index) => index)
const lastSegment = (url) => url.slice(url.lastIndexOf('/') + 1)
const nodeStream = (megabytes) =>
  process.getBuiltinModule('node:stream').Readable.fromWeb(streamOf(megabytes))

/** Called for each chunk that a stream makes. */
export const streamHooks = { onChunk: undefined }

/** Fresh chunks, so that a contender which keeps them pays for it. */
export function streamOf(megabytes) {
  let left = (megabytes * 2 ** 20) / CHUNK_BYTES
  return new ReadableStream({
    pull(controller) {
      if (left-- <= 0) return controller.close()
      streamHooks.onChunk?.(left)
      controller.enqueue(new Uint8Array(CHUNK_BYTES).fill(1))
    },
  })
}

/** A resolver as people write them: it reads the URL and a header. */
const readRequest = ({ request }) => ({
  id: lastSegment(request.url),
  user: request.headers.get('x-user'),
})

function mswLike(root, node, resolve = readRequest) {
  return async (count) => {
    const [{ http, HttpResponse }, { setupServer }] = await Promise.all([
      import(root),
      import(node),
    ])
    const server = setupServer(
      ...range(count).map((index) =>
        http.get(`${ORIGIN}/r${index}/:id`, (info) => HttpResponse.json(resolve(info))),
      ),
      http.post(`${ORIGIN}/echo`, async ({ request }) => HttpResponse.json(await request.json())),
      http.get(
        `${ORIGIN}/stream/:megabytes`,
        ({ params }) => new HttpResponse(streamOf(params.megabytes)),
      ),
      http.post(`${ORIGIN}/sink`, async ({ request }) => {
        let bytes = 0
        for await (const chunk of request.body) bytes += chunk.length
        return HttpResponse.json({ bytes })
      }),
    )
    server.listen()
    return { origin: ORIGIN, close: () => server.close(), server }
  }
}

const standin = [resolveStandin('standin'), resolveStandin('standin/node')]

export const contenders = {
  standin: mswLike(...standin),
  'standin, params only': mswLike(...standin, ({ params }) => ({ id: params.id })),
  'msw 2': mswLike('msw2', 'msw2/node'),
  'msw 3': mswLike('msw3', 'msw3/node'),

  async nock(count) {
    const { default: nock } = await import('nock')
    const scope = nock(ORIGIN).persist()
    for (const index of range(count)) {
      scope
        .get(new RegExp(`^/r${index}/[^/]+$`))
        .reply(200, ({ url }) => ({ id: lastSegment(url) }))
    }
    scope.post('/echo').reply(200, (request) => request.json())
    scope.get(/^\/stream\//).reply(200, ({ url }) => nodeStream(lastSegment(url)))
    return { origin: ORIGIN }
  },

  async 'fetch-mock'(count) {
    const { default: fetchMock } = await import('fetch-mock')
    fetchMock.mockGlobal()
    for (const index of range(count)) {
      fetchMock.get(`express:/r${index}/:id`, ({ url, options }) => ({
        id: lastSegment(url),
        user: options.headers?.['x-user'] ?? null,
      }))
    }
    fetchMock.post(`${ORIGIN}/echo`, ({ options }) => JSON.parse(options.body))
    fetchMock.get(
      'express:/stream/:megabytes',
      ({ expressParams }) => new Response(streamOf(expressParams.megabytes)),
    )
    return { origin: ORIGIN }
  },

  async MockAgent(count) {
    const { MockAgent, setGlobalDispatcher } = await import('undici')
    const agent = new MockAgent()
    agent.disableNetConnect()
    setGlobalDispatcher(agent)
    const on = (method, path, reply) =>
      agent
        .get(ORIGIN)
        .intercept({ method, path })
        .reply(200, reply, { headers: JSON_TYPE })
        .persist()
    for (const index of range(count)) {
      on('GET', new RegExp(`^/r${index}/[^/]+$`), ({ path }) => ({ id: lastSegment(path) }))
    }
    on('POST', '/echo', ({ body }) => body)
    return { origin: ORIGIN }
  },

  /** The floor for `fetch`: no routing, and one real `Response`. */
  async 'bare stub'() {
    globalThis.fetch = async (url, init) => {
      if (url.includes('/stream/')) return new Response(streamOf(lastSegment(url)))
      return new Response(init?.body ?? JSON.stringify({ id: lastSegment(url) }), {
        headers: JSON_TYPE,
      })
    }
    return { origin: ORIGIN }
  },

  /** The floor for a resolver that reads a body: one real `Request`, and one real `Response`. */
  async 'stub with a Request'() {
    globalThis.fetch = async (url, init) => Response.json(await new Request(url, init).json())
    return { origin: ORIGIN }
  },

  /** No mocking: a plain server in the same process, with no routing either. */
  async 'loopback server'() {
    const server = process.getBuiltinModule('node:http').createServer((request, response) => {
      if (request.url.startsWith('/stream/'))
        return nodeStream(lastSegment(request.url)).pipe(response)
      response.setHeader('content-type', 'application/json')
      if (request.method === 'POST') request.pipe(response)
      else response.end(JSON.stringify({ id: lastSegment(request.url) }))
    })
    await new Promise((resolve) =>
      server.listen({ port: 0, host: '127.0.0.1', backlog: 2048 }, resolve),
    )
    return { origin: `http://127.0.0.1:${server.address().port}` }
  },
}
