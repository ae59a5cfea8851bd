// Draws answers from a seed, and compares what a client observes from a real server alone, passed
// through to it, and mocked. The real server shares no code with standin.
import assert from 'node:assert/strict'
import nodeHttp from 'node:http'
import { buffer } from 'node:stream/consumers'
import { inspect } from 'node:util'
import zlib from 'node:zlib'
import { http, HttpResponse, passthrough } from 'standin'
import { setupServer } from 'standin/node'
import { listen } from './real-server.js'
import { chooser, seedsUpTo } from './seeds.js'

function drawerOf(seed) {
  const { pick } = chooser(seed)
  const oneOf = (items) => pick(...items)
  /** Mostly the first item, so that plain calls are drawn often enough to test the fast lane. */
  const mostly = (items) => pick(items[0], items[0], items[0], oneOf(items), oneOf(items))
  return { oneOf, mostly }
}

export const TEXT = 'Grüße, "世界"'
const JSON_TEXT = JSON.stringify(TEXT)

const ENCODINGS = {
  none: [undefined, (bytes) => bytes],
  gzip: ['gzip', zlib.gzipSync],
  'gzip in capitals': ['GZIP', zlib.gzipSync],
  deflate: ['deflate', zlib.deflateSync],
  'raw deflate': ['deflate', zlib.deflateRawSync],
  brotli: ['br', zlib.brotliCompressSync],
  twice: ['gzip, br', (bytes) => zlib.brotliCompressSync(zlib.gzipSync(bytes))],
  identity: ['identity', (bytes) => bytes],
  unknown: ['rot13', (bytes) => bytes],
  'gzip, cut short': ['gzip', (bytes) => zlib.gzipSync(bytes).subarray(0, -6)],
  'not gzip at all': ['gzip', (bytes) => Buffer.concat([Buffer.from('plain'), bytes])],
  'gzip of nothing': ['gzip', () => Buffer.alloc(0)],
}

// The `fetch` of Node 20 and 22 hangs on it, with a real server too.
if (Number.parseInt(process.versions.undici) < 7) delete ENCODINGS['not gzip at all']

const RESPONSE_HEADERS = [
  [],
  [['X-Request-ID', '7']],
  [
    ['Link', '<a>'],
    ['Link', '<b>'],
  ],
  [
    ['Set-Cookie', 'a=1'],
    ['set-cookie', 'b=2; Expires=Wed, 21 Oct 2099 07:28:00 GMT'],
  ],
  [
    ['x-latin', 'é'],
    ['x-empty', ''],
  ],
]

function drawAnswer({ oneOf, mostly }) {
  const shape = mostly(['whole', 'bytes', 'empty', 'large', 'chunks', 'endless', 'broken'])
  const isEncodable = ['bytes', 'chunks', 'large'].includes(shape)
  return {
    redirect: mostly([undefined, 301, 302, 303, 307, 308]),
    status: mostly([200, 201, 204, 205, 302, 304, 401, 404, 407, 500, 599]),
    statusText: mostly(['Fine', 'Two Words']),
    headers: oneOf(RESPONSE_HEADERS),
    shape,
    encoding: isEncodable ? oneOf(['none', ...Object.keys(ENCODINGS)]) : 'none',
  }
}

/** What both the real server and the handler send. */
function messageOf(answer, path) {
  if (answer.redirect && path === '/first') {
    return {
      status: answer.redirect,
      statusText: 'Moved',
      lines: [['Location', '/second']],
      body: '',
    }
  }
  const { status, statusText, shape } = answer
  const [coding, encode] = ENCODINGS[answer.encoding]
  const content = { empty: '', large: JSON.stringify('x'.repeat(70_000)) }[shape] ?? JSON_TEXT
  const bytes = encode(Buffer.from(content))
  const lines = [['content-type', 'application/json'], ...answer.headers]
  if (coding) lines.push(['Content-Encoding', coding])
  const head = { status, statusText, lines }
  if ([204, 205, 304].includes(status)) return { ...head, body: '' }
  if (!['chunks', 'endless', 'broken'].includes(shape)) {
    return { ...head, body: shape === 'whole' || shape === 'empty' ? content : bytes }
  }
  return { ...head, chunks: [bytes.subarray(0, 3), bytes.subarray(3)], ending: shape }
}

function writeReal({ status, statusText, lines, body, chunks, ending }, outgoing, broken) {
  outgoing.sendDate = false
  outgoing.removeHeader('connection')
  const hasLength = !chunks && status !== 204 && status !== 304
  const length = hasLength ? ['content-length', Buffer.byteLength(body)] : []
  outgoing.writeHead(status, statusText, [...lines.flat(), ...length])
  if (!chunks || outgoing.req.method === 'HEAD') return outgoing.end(Buffer.from(body ?? ''))
  for (const chunk of chunks) outgoing.write(chunk)
  if (ending === 'chunks') outgoing.end()
  if (ending === 'broken') void broken.then(() => outgoing.socket?.end())
}

function toMock({ status, statusText, lines: headers, body, chunks, ending }, broken) {
  const start = (controller) => {
    for (const chunk of chunks) controller.enqueue(chunk)
    if (ending === 'chunks') controller.close()
    if (ending === 'broken') void broken.then(() => controller.error(new Error('broken')))
  }
  const content = chunks ? new ReadableStream({ start }) : body === '' ? null : body
  return new HttpResponse(content, { status, statusText, headers })
}

const FRAMING = /^(content-length|transfer-encoding)$/i

/** A server may frame a body either way. */
export const withoutFraming = (lines) => lines.filter(([name]) => !FRAMING.test(name))

export function describeError(error) {
  const { name, code, message, cause } = Object(error)
  return { name, code, message, cause: cause?.code ?? cause?.message }
}

const anyBoundary = (text) => text?.replace(/-*formdata-undici-\d+/g, 'boundary')

const lateTurn = () => new Promise((resolve) => setTimeout(resolve, 1))

/** The ways of letting a request through take different routes inside standin. */
const PASSES = {
  'a miss': () => [],
  'passthrough()': () => [http.all('*', passthrough)],
  'a slow handler that reads the body': () => [
    http.all('*', async ({ request }) => {
      await Promise.all([request.arrayBuffer(), lateTurn()])
      return passthrough()
    }),
  ],
}

/**
 * `drawCall(drawer, answer)` describes a call. `observe(call, url, breakBody)` makes it and says
 * what it saw; it calls `breakBody` when a body that is to break off may do so.
 */
export async function compareWithRealServer(t, { drawCall, observe }) {
  let run
  const real = await listen(
    nodeHttp.createServer(async (incoming, outgoing) => {
      const { method, url, headers, rawHeaders } = incoming
      const current = run
      const body = await buffer(incoming).catch(() => undefined)
      if (!body) return
      current.wire.push(rawHeaders.map(anyBoundary))
      current.note(method, url, (name) => headers[name], body)
      writeReal(messageOf(current.answer, url.split('?')[0]), outgoing, current.broken)
    }),
  )
  t.after(() => real.close())
  t.mock.method(console, 'error', () => {})

  const mocking = http.all('*', async ({ request }) => {
    const { pathname, search } = new URL(request.url)
    const current = run
    const body = Buffer.from(await request.arrayBuffer())
    current.note(request.method, pathname + search, (name) => request.headers.get(name), body)
    return toMock(messageOf(current.answer, pathname), current.broken)
  })

  async function runOnce(answer, call, handlers) {
    let breakBody
    const requests = []
    const note = (method, target, header, body) =>
      requests.push(
        [method, target, header('x-tag'), header('content-type'), body.toString('latin1')].map(
          (part) => anyBoundary(part ?? undefined),
        ),
      )
    run = { answer, note, wire: [], broken: new Promise((resolve) => (breakBody = resolve)) }
    const server = handlers && setupServer(...handlers)
    server?.listen({ onUnhandledRequest: 'bypass', cookies: false })
    try {
      return {
        client: await observe(call, `${real.origin}/first`, breakBody),
        requests,
        wire: run.wire,
      }
    } finally {
      server?.close()
    }
  }

  for (const seed of seedsUpTo(150)) {
    t.signal.throwIfAborted()
    const drawer = drawerOf(seed)
    const answer = drawAnswer(drawer)
    const call = drawCall(drawer, answer)
    const pass = drawer.oneOf(Object.keys(PASSES))
    const expected = await runOnce(answer, call)
    const compare = (how, actual, wanted) => {
      try {
        assert.deepEqual(actual, wanted)
      } catch (error) {
        const drawn = inspect({ call, answer }, { depth: 4, breakLength: 120 })
        throw new Error(`Seed ${seed}, ${how}, differs.\n${drawn}\n${error.message}`)
      }
    }
    compare(`let through by ${pass}`, await runOnce(answer, call, PASSES[pass]()), expected)
    compare('mocked', await runOnce(answer, call, [mocking]), { ...expected, wire: [] })
  }
}
