// An app's server, which asks `?url=` on behalf of each request.
import { once } from 'node:events'
import { createServer } from 'node:http'

export async function start() {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://app.test')
    const { headers, rawHeaders, headersDistinct } = request
    if (pathname === '/headers')
      return response.end(JSON.stringify([headers, rawHeaders, headersDistinct]))
    // From the body's own event, and passing on the cookies, as many apps do.
    request.resume().on('end', async () => {
      const asked = fetch(searchParams.get('url'), { headers: { cookie: headers.cookie ?? '' } })
      response.end(
        await asked.then(
          (it) => it.text(),
          (error) => error.message,
        ),
      )
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  globalThis.appServer = server
  return `http://127.0.0.1:${server.address().port}`
}
