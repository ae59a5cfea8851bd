import { EventSource } from 'eventsource'

export const STREAM = 'http://api.test/events'

export const open = (url = STREAM, init = {}) =>
  fetch(url, { ...init, headers: { accept: 'text/event-stream', ...init.headers } })

/** The whole text of a stream, with `<cut>` where it failed. */
export async function textOf(responding) {
  let text = ''
  try {
    for await (const chunk of (await responding).body) text += Buffer.from(chunk)
  } catch {
    text += '<cut>'
  }
  return text
}

/** The first events that a real EventSource gets, as `[type, data, lastEventId]`. */
export function receive(count, types = [], url = STREAM) {
  const source = new EventSource(url)
  const events = []
  return new Promise((resolve) => {
    for (const name of ['message', ...types]) {
      source.addEventListener(name, ({ type, data, lastEventId }) => {
        if (events.push([type, data, lastEventId]) < count) return
        source.close()
        resolve(events.slice())
      })
    }
  })
}

/** For a real server: these events, and then the end. */
export const events = (text) =>
  new Response(text, { headers: { 'content-type': 'text/event-stream' } })

export const endless = (text) =>
  new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from(text)) })
