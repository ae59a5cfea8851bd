// Uses of an XHR that have no expected value: each is judged by what a native XHR does.
import { attempt, next, send, traced } from './trace.js'

const uniqueId = () => Math.random().toString(36).slice(2)

async function eventsOf(method, url, { body, prepare } = {}) {
  const { xhr, log } = traced({ upload: body !== undefined })
  const ended = next(xhr, 'loadend')
  xhr.open(method, url)
  prepare?.(xhr)
  xhr.send(body)
  await ended
  return [...log, `ends in state ${xhr.readyState} with ${JSON.stringify(xhr.responseText)}`]
}

const abortOn = (type, when) => (xhr) =>
  xhr.addEventListener(type, () => (!when || when(xhr)) && xhr.abort())

async function bodyOf(url, responseType, mimeType) {
  const xhr = new XMLHttpRequest()
  xhr.open('GET', url)
  xhr.responseType = responseType
  if (mimeType) xhr.overrideMimeType(mimeType)
  xhr.send()
  await next(xhr, 'loadend')
  return {
    response: describe(xhr.response),
    // Chromium parses JSON anew each time.
    isKept: responseType === 'json' || Object.is(xhr.response, xhr.response),
    text: attempt(() => xhr.responseText),
    xml: attempt(() => describe(xhr.responseXML)),
  }
}

function describe(value) {
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)].join()
  if (value instanceof Blob) return `a blob of ${value.size} bytes of ${value.type}`
  return value?.nodeType ? `a document titled ${value.querySelector('title')?.textContent}` : value
}

async function echoOf(base, body) {
  const { type, body: text } = JSON.parse((await send('POST', `${base}/echo`, { body })).response)
  return [type, text]
}

export const scenarios = {
  'events of a GET': (base) => eventsOf('GET', `${base}/json`),
  'events of a HEAD': (base) => eventsOf('HEAD', `${base}/json`),
  'events of a 204': (base) => eventsOf('GET', `${base}/status?code=204`),
  'events of a body of unknown length': (base) => eventsOf('GET', `${base}/teapot`),
  'events of a compressed body': (base) => eventsOf('GET', `${base}/compressed?as=gzip`),
  'events of a text upload': (base) => eventsOf('POST', `${base}/swallow`, { body: 'Zoë' }),
  'events of a large upload': (base) =>
    eventsOf('PUT', `${base}/swallow`, { body: new Blob([new Uint8Array(900_000)]) }),
  'events of a GET that is given a body': (base) => eventsOf('get', `${base}/json`, { body: 'x' }),
  'events of a network error': (base) => eventsOf('GET', `${base}/network-error`),
  'events of a timeout': (base) =>
    eventsOf('GET', `${base}/hang?id=${uniqueId()}`, { prepare: (xhr) => (xhr.timeout = 20) }),
  'events of an abort on the headers': (base) =>
    eventsOf('GET', `${base}/stream?id=${uniqueId()}`, {
      prepare: abortOn('readystatechange', (xhr) => xhr.readyState === 2),
    }),
  'events of an abort on a chunk': (base) =>
    eventsOf('GET', `${base}/stream?id=${uniqueId()}`, { prepare: abortOn('progress') }),

  async 'events of an abort straight after send()'(base) {
    const { xhr, log } = traced()
    xhr.open('GET', `${base}/json`)
    xhr.send()
    log.push('send() returned')
    xhr.abort()
    log.push(`abort() returned in state ${xhr.readyState}`)
    await send('GET', `${base}/json`)
    return log
  },
  async 'events of an XHR that is used twice'(base) {
    const { xhr, log } = traced()
    for (const route of ['json', 'xml']) {
      xhr.open('GET', `${base}/${route}`)
      log.push([xhr.status, xhr.responseText, xhr.getResponseHeader('content-type')].join())
      xhr.send()
      await next(xhr, 'loadend')
      log.push(xhr.responseText)
    }
    return log
  },
  async 'events of an open() in mid-flight'(base) {
    const { xhr, log } = traced()
    xhr.open('GET', `${base}/stream?id=${uniqueId()}`)
    xhr.send()
    await next(xhr, 'progress')
    xhr.open('GET', `${base}/json`)
    xhr.send()
    await next(xhr, 'loadend')
    return [...log, xhr.responseText]
  },
  async 'calls out of turn'(base) {
    const xhr = new XMLHttpRequest()
    const early = attempt(() => xhr.send())
    xhr.open('GET', `${base}/json`)
    xhr.send()
    const late = [
      attempt(() => xhr.send()),
      attempt(() => xhr.setRequestHeader('x-late', '1')),
      attempt(() => void (xhr.withCredentials = true)),
    ]
    await next(xhr, 'loadend')
    const afterwards = [attempt(() => xhr.send()), attempt(() => void (xhr.responseType = 'json'))]
    xhr.abort()
    return [early, late, afterwards, xhr.readyState, xhr.status, xhr.responseText]
  },

  ...Object.fromEntries(
    [
      ['json', ''],
      ['json', 'text'],
      ['json', 'json'],
      ['xml', 'json'],
      ['json', 'arraybuffer'],
      ['json', 'blob'],
      ['json', 'document'],
      ['xml', ''],
      ['xml', 'document'],
      ['broken-xml', 'document'],
      ['html', ''],
      ['html', 'document'],
      ['latin1', 'text'],
      ['utf16', 'text'],
      ['json', 'text', 'text/plain; charset=iso-8859-1'],
      ['latin1', 'text', 'text/plain; charset=x-user-defined'],
    ].map(([route, type, mimeType]) => [
      `${route} read as "${type}"${mimeType ? `, overridden to ${mimeType}` : ''}`,
      (base) => bodyOf(`${base}/${route}`, type, mimeType),
    ]),
  ),

  async 'the response before it has come'(base) {
    const xhr = new XMLHttpRequest()
    xhr.open('GET', `${base}/json`)
    xhr.responseType = 'json'
    xhr.send()
    const early = [xhr.response, xhr.status, xhr.responseURL, xhr.getAllResponseHeaders()]
    await next(xhr, 'loadend')
    return early
  },
  async 'response headers'(base) {
    const xhr = await send('GET', `${base}/repeated-headers#fragment`)
    const lines = xhr.getAllResponseHeaders().match(/^(x-tag|set-cookie).*\r?\n?/gim)
    const named = ['X-Tag', 'set-cookie', 'missing'].map((name) => xhr.getResponseHeader(name))
    return [lines, named, xhr.responseURL.replace(base, '')]
  },
  async 'a request header that is set twice'(base) {
    const headers = ['one', 'two'].map((value) => ['X-Tag', value])
    return (await send('GET', `${base}/headers`, { headers })).responseText
  },
  'a string body': (base) => echoOf(base, 'Zoë'),
  'a number as a body': (base) => echoOf(base, 7),
  'a blob body': (base) => echoOf(base, new Blob(['Zoë'], { type: 'text/x-name' })),
  'a buffer body': (base) => echoOf(base, Uint8Array.of(104, 105).buffer),
  'a part of a buffer as a body': (base) => echoOf(base, Uint8Array.of(1, 104, 105).subarray(1)),
  'a query as a body': (base) => echoOf(base, new URLSearchParams({ name: 'Zoë' })),
  'an XML document as a body': (base) =>
    echoOf(base, new DOMParser().parseFromString('<name>Zoë</name>', 'application/xml')),
  'an HTML document as a body': (base) =>
    echoOf(base, new DOMParser().parseFromString('<!doctype html><p>Zoë', 'text/html')),
  'a body that is changed after send()'(base) {
    const bytes = Uint8Array.of(104, 105)
    const query = new URLSearchParams({ a: '1' })
    const echoes = [echoOf(base, bytes), echoOf(base, query)]
    bytes.fill(0)
    query.append('b', '2')
    return Promise.all(echoes)
  },
}
