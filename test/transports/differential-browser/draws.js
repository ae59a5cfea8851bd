// Draws calls and answers as plain data, so that the server and every page get the same ones.
import {
  brotliCompressSync,
  deflateRawSync,
  deflateSync,
  gzipSync,
  zstdCompressSync,
} from 'node:zlib'

const PAYLOADS = {
  empty: Buffer.alloc(0),
  json: Buffer.from('{"name":"Zoë"}'),
  marked: Buffer.from('\uFEFF{"a":1}'),
  xml: Buffer.from('<a>b</a>'),
  form: Buffer.from('a=1&b=%C3%A9'),
  binary: Buffer.from([0, 255, 128, 10, 13, 200]),
  large: Buffer.from(`"${'0123456789'.repeat(20_000)}"`),
}

const flipped = (bytes, at) => bytes.map((byte, index) => (index === at ? ~byte : byte))

/** For each: the `Content-Encoding`, and what is sent for a payload. */
const ENCODINGS = {
  gzip: ['gzip', gzipSync],
  'upper case': ['GZIP', gzipSync],
  'x-gzip': ['x-gzip', gzipSync],
  deflate: ['deflate', deflateSync],
  'raw deflate': ['deflate', deflateRawSync],
  brotli: ['br', brotliCompressSync],
  zstd: ['zstd', zstdCompressSync],
  twice: ['deflate, gzip', (bytes) => gzipSync(deflateSync(bytes))],
  identity: ['identity', (bytes) => bytes],
  'identity and gzip': ['identity, gzip', gzipSync],
  unknown: ['rot13', (bytes) => bytes],
  'gzip of nothing': ['gzip', () => Buffer.alloc(0)],
  'not gzip': ['gzip', () => Buffer.from('this is plain text')],
  'gzip without its end': ['gzip', (bytes) => gzipSync(bytes).subarray(0, -8)],
  'gzip and more': ['gzip', (bytes) => Buffer.concat([gzipSync(bytes), Buffer.from('more')])],
  'wrong checksum': ['gzip', (bytes) => flipped(gzipSync(bytes), gzipSync(bytes).length - 6)],
}

/** `delivery` is 'whole', 'chunked', or for a body that stalls, 'held', 'held with a length' or 'broken'. */
export function drawAnswer({ pick, rarely }) {
  const status = rarely(201, 204, 205, 206, 299, 304, 400, 404, 500, 599) ?? 200
  const isBodiless = [204, 205, 304].includes(status)
  const delivery = isBodiless
    ? 'whole'
    : pick('whole', 'whole', 'whole', 'chunked', 'held', 'held with a length', 'broken')
  const ends = delivery === 'whole' || delivery === 'chunked'
  const payload = isBodiless ? 'empty' : ends ? pick(...Object.keys(PAYLOADS)) : 'json'
  const encoding =
    ends && !isBodiless ? pick(undefined, pick(...Object.keys(ENCODINGS))) : undefined
  const [coding, encode = (bytes) => bytes] = ENCODINGS[encoding] ?? []
  const bytes = Buffer.from(encode(PAYLOADS[payload]))
  const length = { whole: bytes.length, 'held with a length': bytes.length + 100 }[delivery]
  const type = pick(
    'application/json',
    'application/json',
    'text/plain; charset=iso-8859-1',
    'Text/XML',
    'application/x-www-form-urlencoded',
    'application/octet-stream',
  )
  const headers = [
    ['content-type', type],
    coding && ['content-encoding', coding],
    length !== undefined && !isBodiless && ['content-length', String(length)],
    ...(rarely(
      [
        ['x-twice', 'a'],
        ['x-twice', 'b'],
      ],
      [['x-empty', '']],
      [['x-latin', 'é']],
      [['set-cookie', 'gone=; Max-Age=0']],
    ) ?? []),
  ]
  return {
    redirects: rarely([301], [302], [303], [307], [308], [307, 302]) ?? [],
    status,
    statusText: pick('OK', 'Fine by me'),
    headers: headers.filter(Boolean),
    payload,
    encoding,
    delivery,
    ends,
    base64: bytes.toString('base64'),
  }
}

const BODIES = ['text', 'empty', 'bytes', 'view', 'blob', 'form', 'search', 'object', 'number']

export function drawFetch(choices) {
  const { pick, rarely } = choices
  const answer = drawAnswer(choices)
  const method = pick(
    'GET',
    'GET',
    'POST',
    'post',
    'PUT',
    rarely('TRACE', 'a b') ?? pick('HEAD', 'DELETE'),
  )
  const isCrossOrigin = pick(false, false, true)
  const stalls = !answer.ends && method !== 'HEAD'
  const wholeReads = [
    'text',
    'json',
    'arrayBuffer',
    'bytes',
    'blob',
    'formData',
    'reader',
    'byob',
    'clone',
    'twice',
    'pipe',
  ]
  const stops = [
    'cancel',
    'cancel a reader',
    'break a loop',
    'abort a pipe',
    'cancel both clones',
    'abort',
    'abort a read',
  ]
  const reading =
    answer.delivery === 'broken'
      ? pick('text', 'reader', 'clone')
      : stalls
        ? pick(...stops)
        : (rarely('cancel', 'abort') ?? pick(...wholeReads))
  return {
    answer,
    isCrossOrigin,
    method,
    input: pick(
      'string',
      'relative',
      'URL',
      'URL with clone',
      'fragment',
      'Request',
      'Request and init',
      rarely('used Request', 'credentials', 'bad URL') ?? 'string',
    ),
    init: pick('plain', 'plain', 'inherited', 'getters'),
    headers: pick(
      undefined,
      'record',
      'pairs',
      'Headers',
      'Map',
      'iterator',
      'forbidden',
      rarely('bad name', 'bad value', 'bad pair', 'null'),
    ),
    body: /^(GET|HEAD)$/.test(method) ? rarely(rarely('text')) : pick(undefined, ...BODIES),
    options: {
      ...rarely({ redirect: 'manual' }, { redirect: 'error' }, { redirect: 'nowhere' }),
      ...rarely(
        { mode: 'same-origin' },
        { mode: 'navigate' },
        { cache: 'no-store' },
        { credentials: 'omit' },
        { referrerPolicy: 'no-referrer' },
        { signal: null },
      ),
      ...(answer.ends && rarely({ mode: 'no-cors' })),
    },
    integrity: answer.ends && !answer.encoding ? rarely('right', 'wrong', 'unknown') : undefined,
    abortsFirst: rarely(rarely('before', 'at once')),
    reading,
  }
}

export function drawXhr(choices) {
  const { pick, rarely } = choices
  const answer = drawAnswer(choices)
  const method = pick('GET', 'GET', 'POST', 'put', 'DELETE', rarely('TRACE') ?? 'HEAD')
  const stalls = answer.delivery.startsWith('held') && method !== 'HEAD'
  return {
    answer,
    isCrossOrigin: pick(false, false, true),
    method,
    headers: pick(
      [],
      [['x-a', '1']],
      [
        ['x-a', '1'],
        ['X-A', ' 2 '],
      ],
      [['content-type', 'text/x']],
      [['cookie', 'a=b']],
      [['a b', '1']],
    ),
    body: pick(undefined, ...BODIES),
    responseType: pick('', '', 'text', 'json', 'arraybuffer', 'blob', 'document'),
    mimeType: rarely('text/plain; charset=utf-16le', 'text/xml'),
    ending: stalls ? pick('abort', 'open again') : rarely('abort at once'),
  }
}

export function drawSocket({ pick, rarely }) {
  const message = () => pick('text', 'empty', 'bytes', 'view', 'blob', 'object')
  const serverClosure = () =>
    pick([1000], [1001, 'away'], [1008, 'no'], [4000, 'é'], [1005], [1006])
  const clientClosure = () =>
    pick(
      [],
      [],
      [1000],
      [3000, 'bye'],
      [4999, ''],
      ['3001'],
      [3000.7],
      [null],
      [1001],
      [70_000],
      [1000, 'é'.repeat(62)],
    )
  const ending = pick('client', 'client', 'server', 'both', 'server at once', 'while connecting')
  return {
    protocols: pick(undefined, 'a', ['a', 'b'], [], rarely(['a', 'a'], 'a b', null)),
    binaryType: pick(undefined, 'arraybuffer', 'neither'),
    messages: Array.from({ length: pick(0, 1, 3) }, message),
    greets: pick(true, false),
    ending,
    clientClosure: clientClosure(),
    // A dropped connection may take with it what was sent just before.
    serverClosure: ending === 'server' ? serverClosure() : pick([1000], [4000, 'é'], [1005]),
  }
}
