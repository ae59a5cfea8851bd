import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { format } from 'node:util'
import { startRealServer } from '../support/real-server.js'
import { graphqlCases } from './cases/graphql.js'
import { handlers } from './cases/handlers.js'
import { requests } from './cases/requests.js'
import { responses } from './cases/responses.js'
import { server } from './cases/server.js'
import { clients } from './clients.js'
import { differences } from './differences.js'

const TOPICS = { requests, responses, handlers, graphql: graphqlCases, server }

/** Runs every case against one library, through each client. */
export function defineSuite(name, library) {
  for (const [client, send] of Object.entries(clients)) {
    for (const [topic, casesFor] of Object.entries(TOPICS)) {
      describe(`${name} with ${client}: ${topic}`, () => {
        for (const [title, run] of Object.entries(casesFor(library))) {
          test(title, (t) => run(createContext(t, library, send)))
        }
      })
    }
  }
  describe(`${name}: deliberate differences`, () => {
    for (const difference of differences(library)) {
      test(difference.title, async (t) => {
        assert.notDeepEqual(difference.msw, difference.standin)
        const outcome = await difference.run(createContext(t, library, clients.fetch))
        assert.deepEqual(outcome, difference[name])
      })
    }
  })
}

let hosts = 0

function createContext(t, { setupServer }, client) {
  // msw keeps one cookie jar for the whole process, so each case gets a site of its own.
  const origin = `http://api.site-${++hosts}.test`
  const send = (url, init) => client(new URL(url, origin).href, init)
  const text = async (url, init) => (await send(url, init)).text()
  const printed = { log: [], warn: [], error: [] }
  for (const [level, lines] of Object.entries(printed)) {
    t.mock.method(console, level, (...args) => lines.push(format(...args)))
  }

  function listen(options, ...given) {
    const mock = setupServer(...given)
    t.after(() => mock.close())
    mock.listen(options)
    return mock
  }

  return {
    t,
    origin,
    printed,
    listen,
    mock: (...given) => listen({ onUnhandledRequest: 'error' }, ...given),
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
