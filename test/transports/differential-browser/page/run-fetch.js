import { BODIES, bytesOf, describe, latin1, messageHeaders, outcomeOf } from './values.js'

const PAIRS = [
  ['X-One', ' 1 '],
  ['x-latin', 'é'],
]

const HEADERS = {
  record: () => Object.fromEntries(PAIRS),
  pairs: () => [...PAIRS, ['x-one', 'again']],
  Headers: () => new Headers(PAIRS),
  Map: () => new Map(PAIRS),
  iterator: () => PAIRS.map((pair) => pair.values()).values(),
  forbidden: () => ({ cookie: 'a=b', host: 'elsewhere.test', 'x-one': '1' }),
  'bad name': () => ({ 'a b': '1' }),
  'bad value': () => ({ 'x-one': '€' }),
  'bad pair': () => [['x-one']],
  null: () => null,
}

const INITS = {
  plain: (init) => init,
  inherited: (init) => Object.create(init),
  getters(init) {
    class Options {}
    for (const name in init)
      Object.defineProperty(Options.prototype, name, { get: () => init[name] })
    return new Options()
  },
}

const INPUTS = {
  string: (url, init) => [url, init],
  relative: (url, init) => [url.replace(location.origin, ''), init],
  URL: (url, init) => [new URL(url), init],
  'URL with clone': (url, init) => [
    Object.assign(new URL(url), { clone: () => new URL(url) }),
    init,
  ],
  fragment: (url, init) => [`${url}?a=é#part`, init],
  credentials: (url, init) => [url.replace('//', '//user:secret@'), init],
  'bad URL': (_, init) => ['http://[', init],
  Request: (url, init) => [new Request(url, init)],
  'Request and init': (url, init) => [new Request(url, { method: 'POST', body: 'own' }), init],
  'used Request'(url) {
    const request = new Request(url, { method: 'POST', body: 'used' })
    void request.text()
    return [request]
  },
}

async function drain(reader, view) {
  let text = ''
  for (let step; !(step = await reader.read(view?.())).done;) text += latin1(step.value)
  return text
}

const READINGS = {
  reader: (response) => drain(response.body.getReader()),
  byob: (response) => drain(response.body.getReader({ mode: 'byob' }), () => new Uint8Array(9999)),
  pipe: (response) => drain(response.body.pipeThrough(new TransformStream()).getReader()),
  async clone(response) {
    const clone = response.clone()
    return [
      await propertiesOf(clone),
      await outcomeOf(() => clone.text()),
      await outcomeOf(() => response.text()),
    ]
  },
  twice: async (response) => [
    await outcomeOf(() => response.text()),
    await outcomeOf(() => response.text()),
    await outcomeOf(() => response.clone().status),
  ],
  cancel: (response) => response.body.cancel(),
  async 'cancel a reader'(response) {
    const reader = response.body.getReader()
    await reader.read()
    await reader.cancel()
    return reader.read()
  },
  async 'break a loop'(response) {
    for await (const chunk of response.body) return chunk.constructor.name
  },
  'abort a pipe'(response) {
    const aborter = new AbortController()
    const sink = new WritableStream({ write: () => aborter.abort() })
    return response.body.pipeTo(sink, { signal: aborter.signal })
  },
  'cancel both clones': (response) =>
    Promise.all([response.clone(), response].map(({ body }) => body.cancel())),
  abort: (response, aborter) => (aborter.abort(), response.text()),
  async 'abort a read'(response, aborter) {
    const reader = response.body.getReader()
    await reader.read()
    const reading = drain(reader)
    aborter.abort(new RangeError('Enough.'))
    return reading
  },
}

async function propertiesOf(response) {
  const { status, statusText, ok, type, url, redirected, bodyUsed, headers } = response
  return {
    status,
    statusText,
    ok,
    type,
    redirected,
    bodyUsed,
    url: url.replace(/run\/[^/]+/, 'run'),
    className: response.constructor.name,
    keys: Object.keys(response),
    headers: messageHeaders([...headers]),
    setting: await outcomeOf(() => headers.set('x-new', '1')),
    hasBody: response.body !== null,
  }
}

async function integrityOf({ integrity, answer }) {
  if (integrity === 'unknown') return 'md5-abc'
  const bytes = integrity === 'right' ? bytesOf(answer.base64) : new Uint8Array(1)
  return `sha256-${btoa(latin1(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))))}`
}

export async function runFetch(draw, url, server) {
  const aborter = new AbortController()
  const aborts = draw.abortsFirst || /^abort( a read)?$/.test(draw.reading)
  const init = { method: draw.method, ...draw.options }
  if (draw.headers) init.headers = HEADERS[draw.headers]()
  if (draw.body) init.body = BODIES[draw.body]()
  if (draw.integrity) init.integrity = await integrityOf(draw)
  if (aborts) init.signal = aborter.signal
  if (draw.abortsFirst === 'before') aborter.abort()

  const seen = {}
  let response
  try {
    const args = INPUTS[draw.input](url, INITS[draw.init](init))
    const pending = fetch(...args)
    seen.isRequestUsed = args[0].bodyUsed
    if (draw.abortsFirst) aborter.abort()
    response = await pending
  } catch (error) {
    const message = error.message.replace(/run\/[^/]+/, 'run')
    return { ...seen, rejected: await describe(error), message }
  }
  seen.response = await propertiesOf(response)
  const { delivery } = draw.answer
  const read = READINGS[draw.reading] ?? (() => response[draw.reading]())
  if (delivery === 'broken') await server.cut()
  seen.read = await outcomeOf(() => read(response, aborter))
  seen.bodyUsed = response.bodyUsed
  const isHeld = delivery.startsWith('held') && response.status !== 0 && draw.method !== 'HEAD'
  if (isHeld) await server.closed()
  return seen
}
