import { BODIES, messageHeaders, outcomeOf } from './values.js'

const EVENTS = ['readystatechange', 'loadstart', 'load', 'error', 'abort', 'loadend']

export async function runXhr(draw, url, server) {
  const xhr = new XMLHttpRequest()
  const { delivery } = draw.answer
  const ended = Promise.withResolvers()
  const events = []
  for (const type of EVENTS) {
    xhr.addEventListener(type, () => {
      // How often state 3 is announced is up to the network.
      const line = `${type} in state ${xhr.readyState} with status ${xhr.status}`
      if (events.at(-1) !== line) events.push(line)
    })
  }
  xhr.addEventListener('loadend', ended.resolve)
  const onBody = () => {
    if (delivery === 'broken') return server.cut()
    if (draw.ending === 'abort') return xhr.abort()
    if (draw.ending === 'open again') ended.resolve(xhr.open('GET', url))
  }
  // Not within the event, which Chromium follows with others whatever the listener has done.
  xhr.addEventListener('progress', () => scheduler.postTask(onBody), { once: true })

  const refusal = await outcomeOf(() => {
    xhr.open(draw.method, url)
    xhr.responseType = draw.responseType
    if (draw.mimeType) xhr.overrideMimeType(draw.mimeType)
    for (const [name, value] of draw.headers) xhr.setRequestHeader(name, value)
    xhr.send(BODIES[draw.body]?.())
    if (draw.ending === 'abort at once') xhr.abort()
  })
  if (refusal) return { events, refusal }
  await ended.promise
  // Chromium does not tell a worker that a Blob was given up, and past a redirect the page cannot either.
  const isUntold = draw.responseType === 'blob' && draw.answer.redirects.length > 0
  if (['abort', 'open again'].includes(draw.ending) && !isUntold) await server.closed()

  const lines = xhr.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm)
  const { readyState, status, statusText } = xhr
  return {
    events,
    readyState,
    status,
    statusText,
    url: xhr.responseURL.replace(/run\/[^/]+/, 'run'),
    headers: messageHeaders(Array.from(lines, (line) => line.slice(1))),
    response: await outcomeOf(() => xhr.response),
    responseText: await outcomeOf(() => xhr.responseText),
    responseXML: await outcomeOf(() => xhr.responseXML),
  }
}
