import { format } from 'node:util'
import { startRealServer } from './real-server.js'

let hosts = 0

/** What a case that runs against both standin and a real msw is given. */
export function createContext(t, { setupServer }, client) {
  // msw keeps one cookie jar for the whole process, so each case gets a site of its own.
  const origin = `http://api.site-${++hosts}.test`
  const send = (url, init) => client(new URL(url, origin).href, init)
  const text = async (url, init) => (await send(url, init)).text()
  const printed = { log: [], warn: [], error: [] }
  for (const [level, lines] of Object.entries(printed)) {
    t.mock.method(console, level, (...args) => lines.push(format(...args)))
  }

  function listen(options, ...handlers) {
    const mock = setupServer(...handlers)
    t.after(() => mock.close())
    mock.listen(options)
    return mock
  }

  return {
    t,
    origin,
    printed,
    listen,
    mock: (...handlers) => listen({ onUnhandledRequest: 'error' }, ...handlers),
    send,
    text,
    json: async (url, init) => JSON.parse(await text(url, init)),
    /** The body of each response, for requests sent one after another. */
    async texts(...urls) {
      const bodies = []
      for (const url of urls) bodies.push(await text(url).catch(() => 'failed'))
      return bodies
    },
    /** A loopback server that describes each request it gets. */
    async startReal() {
      const real = await startRealServer(async (request) =>
        Response.json({
          real: true,
          body: await request.text(),
          headers: Object.fromEntries(request.headers),
        }),
      )
      t.after(real.close)
      return real
    },
  }
}
