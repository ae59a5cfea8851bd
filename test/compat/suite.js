import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { format } from 'node:util'
import { startRealServer } from '../support/real-server.js'
import { cookies } from './cases/cookies.js'
import { events } from './cases/events.js'
import { matching } from './cases/matching.js'
import { network } from './cases/network.js'
import { resolvers } from './cases/resolvers.js'
import { responses } from './cases/responses.js'
import { server } from './cases/server.js'
import { clients } from './clients.js'
import { differences } from './differences.js'

const TOPICS = { matching, resolvers, responses, cookies, server, events, network }

/**
 * Runs every case against one library, through each client. The cases named in `lacks` must fail.
 * A difference with no value for `msw3` is one where msw 3 does as msw 2.
 */
export function defineSuite(name, library, { lacks = [] } = {}) {
  for (const [client, send] of Object.entries(clients)) {
    for (const [topic, casesFor] of Object.entries(TOPICS)) {
      describe(`${name} with ${client}: ${topic}`, () => {
        for (const [title, run] of Object.entries(casesFor(library))) {
          const check = async (t) => run(createContext(t, library, send))
          if (!lacks.includes(title)) test(title, check)
          else test(`not so: ${title}`, (t) => assert.rejects(check(t), assert.AssertionError))
        }
      })
    }
    describe(`${name} with ${client}: deliberate differences`, () => {
      for (const difference of differences(library)) {
        if (difference.client && difference.client !== client) continue
        test(difference.title, async (t) => {
          assert.notDeepEqual(difference.msw, difference.standin)
          assert.deepEqual(
            await difference.run(createContext(t, library, send)),
            difference[name in difference ? name : 'msw'],
          )
        })
      }
    })
  }
}

let hosts = 0

function createContext(t, { setupServer }, client) {
  // msw keeps one cookie jar for the whole process, so each case gets a site of its own.
  const origin = `http://api.site-${++hosts}.test`
  const send = (url, init) => client(new URL(url, origin).href, init)
  const text = async (url, init) => (await send(url, init)).text()
  const printed = { warn: [], error: [] }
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
