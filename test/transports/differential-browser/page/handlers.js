// Handlers that give the answers which the real server gives.
import { http, HttpResponse, ws } from '/dist/index.mjs'
import { COMMON_HEADERS, placeOf } from './place.js'
import { bytesOf, latin1 } from './values.js'

/** `runs` holds a record for each run, as the server's does. */
export function handlersFor(runs) {
  async function respond({ request }) {
    const { id, hop } = placeOf(request.url)
    const { draw, requests, closed, cut } = runs.get(id)
    const { redirects, status, statusText, headers, base64, delivery } = draw.answer
    const sent = latin1(await request.bytes())
    requests.push({ method: request.method, headers: [...request.headers], body: sent })
    if (hop < redirects.length) {
      const lines = [...COMMON_HEADERS, ['location', `${hop + 1}`], ['content-length', '0']]
      return new HttpResponse(null, { status: redirects[hop], headers: lines })
    }
    const bytes = bytesOf(base64)
    const stream = new ReadableStream({
      start(controller) {
        controller.enqueue(bytes.slice(0, 1))
        controller.enqueue(bytes.slice(1))
        if (delivery === 'chunked') controller.close()
        void cut.promise.then(() => controller.error(new Error('Cut.')))
      },
      cancel: closed.resolve,
    })
    const body = delivery !== 'whole' ? stream : bytes.length > 0 ? bytes : null
    return new HttpResponse(body, { status, statusText, headers: [...COMMON_HEADERS, ...headers] })
  }

  function converse({ client }) {
    const { draw } = runs.get(placeOf(client.url.href).id)
    const close = () => client.close(...draw.serverClosure)
    client.addEventListener('message', ({ data }) =>
      data === 'leave' ? close() : client.send(data),
    )
    if (draw.greets) client.send('hello')
    if (draw.ending === 'server at once') close()
  }

  return [http.all('*/run/*', respond), ws.link('*/run/*').addEventListener('connection', converse)]
}
