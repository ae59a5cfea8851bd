// The calls of `fetch` that are compared with a real server, and what is observed of each.
import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import { describeError, TEXT, withoutFraming } from './differential.js'

const bytes = () => new TextEncoder().encode(TEXT)

const BODIES = {
  text: () => TEXT,
  'empty text': () => '',
  'a lone surrogate': () => '\ud800',
  bytes,
  'a view': () => new DataView(bytes().buffer, 2, 3),
  ArrayBuffer: () => bytes().buffer,
  Blob: () => new Blob([TEXT], { type: 'text/odd' }),
  URLSearchParams: () => new URLSearchParams({ a: TEXT }),
  FormData({ FormData }) {
    const form = new FormData()
    form.append('file', new Blob([TEXT]), 'a.txt')
    return form
  },
  'a stream': () => new Blob([TEXT]).stream(),
  'a Node stream': () => Readable.from([Buffer.from(TEXT)]),
  'an object with pipe': () => ({ pipe() {}, getBoundary() {}, toString: () => 'stringified' }),
  'a number': () => 7,
}

const HEADERS = {
  none: () => undefined,
  record: () => ({ 'X-Tag': 'a', 'Content-Type': 'text/odd' }),
  Headers: ({ Headers }) => new Headers({ 'X-Tag': 'a' }),
  pairs: () => [
    ['x-tag', 'a'],
    ['X-TAG', 'b'],
  ],
  'two spellings': () => ({ 'x-tag': 'a', 'X-TAG': 'b' }),
  iterator: () => new Map([['x-tag', 'a']]).entries(),
  'padded value': () => ({ 'x-tag': ' a ' }),
  'latin value': () => ({ 'x-tag': 'é' }),
  'wide value': () => ({ 'x-tag': '世' }),
  'undefined value': () => ({ 'x-tag': undefined }),
  'bad name': () => ({ 'bad name': 'a' }),
  'control character': () => ({ 'x-tag': 'a\x01' }),
  expect: () => ({ expect: '100-continue' }),
  'keep-alive': () => ({ 'keep-alive': 'timeout=5' }),
  'transfer-encoding': () => ({ 'transfer-encoding': 'chunked' }),
  'connection: close': () => ({ connection: 'close' }),
  range: () => ({ range: 'bytes=0-1' }),
}

const OPTIONS = [
  {},
  { redirect: 'manual' },
  { redirect: 'error' },
  { redirect: 'sideways' },
  { credentials: 'include' },
  { credentials: 'omit' },
  { cache: 'no-store' },
  { cache: 'only-if-cached' },
  { mode: 'no-cors' },
  { mode: 'navigate' },
  { keepalive: true },
  { integrity: 'sha256-AAAA' },
  { integrity: `sha256-${createHash('sha256').update(JSON.stringify(TEXT)).digest('base64')}` },
  { next: { revalidate: 1 } },
]

const INPUTS = {
  text: (url, init) => [`${url}?q=é#part`, init],
  URL: (url, init) => [new URL(url), init],
  'a URL with clone()': (url, init) => [{ clone() {}, toString: () => url }, init],
  'with a password': (url, init) => [url.replace('//', '//a:b@'), init],
  'inherited options': (url, init) => [url, Object.create(init)],
  Request: (url, init, { Request }) => [new Request(url, init)],
  'Request and options': (url, init, { Request }) => [new Request(url), init],
}

async function readAll(reader, view) {
  const chunks = []
  for (let step; !(step = await reader.read(view?.())).done;) chunks.push(Buffer.from(step.value))
  return Buffer.concat(chunks).toString('latin1')
}

const WHOLE_READS = {
  text: (response) => response.text(),
  json: (response) => response.json(),
  blob: (response) => response.blob().then(({ size, type }) => [size, type]),
  reader: (response) => readAll(response.body.getReader()),
  'own buffer': ({ body }) => readAll(body.getReader({ mode: 'byob' }), () => new Uint8Array(9000)),
  twice: async (response) => [await response.text(), await response.text()],
  clone: (response) => {
    const clone = response.clone()
    return Promise.all([headOf(clone), clone.text(), response.text()])
  },
}

const PARTIAL_READS = {
  cancel: async (response) => [await response.body.cancel(), response.bodyUsed],
  'abort, then read': (response, aborter) => (aborter.abort(), response.text()),
  'abort with a reason, then read': (response, aborter) => {
    aborter.abort(new RangeError('mine'))
    return response.body.getReader().read()
  },
}

const attempt = (work) => (async () => work())().catch(describeError)

function headOf(response) {
  const { status, statusText, ok, type, url, redirected, headers, body, bodyUsed } = response
  let guard
  try {
    headers.set('x-new', '1')
  } catch (error) {
    guard = String(error)
  }
  const classes = [response.constructor.name, headers.constructor.name, Object.keys(response)]
  const fields = { status, statusText, ok, type, url, redirected, bodyUsed, guard, classes }
  return { ...fields, hasBody: body !== null, headers: withoutFraming([...headers]) }
}

/** `client()` gives `fetch` and its classes, and `dispatchers` names ways to make one. */
export function fetchCalls(client, dispatchers = { none: () => undefined }) {
  function drawCall({ oneOf, mostly }, { shape, encoding }) {
    const method = mostly([
      'GET',
      'POST',
      'POST',
      'PUT',
      'HEAD',
      'DELETE',
      'post',
      'TRACE',
      'PROPFIND',
    ])
    const isUnfinished = shape === 'endless' || shape === 'broken'
    // A decoder that fails does so at a moment of its own, which would race with a cancellation.
    const reads = {
      ...(shape !== 'endless' && WHOLE_READS),
      ...(encoding !== 'not gzip at all' && PARTIAL_READS),
    }
    const options = mostly(OPTIONS.filter(({ integrity }) => !integrity || !isUnfinished))
    const read = oneOf(Object.keys(reads))
    const body = /^(GET|HEAD)$/.test(method)
      ? mostly([undefined, undefined, undefined, 'text'])
      : mostly(Object.keys(BODIES))
    // Node's own `fetch` crashes on a form whose signal has aborted.
    const signals = [undefined, 'live', 'live', body === 'FormData' ? 'live' : 'aborted']
    return {
      method,
      options,
      body,
      read,
      input: mostly(Object.keys(INPUTS)),
      headers: mostly(Object.keys(HEADERS)),
      signal: read.startsWith('abort') ? 'live' : mostly(signals),
      dispatcher: mostly(Object.keys(dispatchers)),
    }
  }

  async function observe(call, url, breakBody) {
    const web = client()
    const aborter = new AbortController()
    if (call.signal === 'aborted') aborter.abort()
    const dispatcher = dispatchers[call.dispatcher]()
    const init = {
      ...call.options,
      method: call.method,
      headers: HEADERS[call.headers](web),
      body: BODIES[call.body]?.(web),
      signal: call.signal && aborter.signal,
      duplex: call.body?.endsWith('stream') ? 'half' : undefined,
      dispatcher,
    }
    const seen = {}
    seen.failure = await attempt(async () => {
      const args = INPUTS[call.input](url, init, web)
      const response = await web.fetch(...args)
      seen.head = headOf(response)
      seen.isRequestUsed = args[0].bodyUsed
      if (call.read in WHOLE_READS) breakBody()
      seen.body = await attempt(() =>
        ({ ...WHOLE_READS, ...PARTIAL_READS })[call.read](response, aborter),
      )
    })
    await dispatcher?.destroy()
    return seen
  }

  return { drawCall, observe }
}
