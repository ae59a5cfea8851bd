import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { createContext } from '../../support/case-context.js'
import { cookies } from './cases/cookies.js'
import { events } from './cases/events.js'
import { graphqlCases } from './cases/graphql.js'
import { matching } from './cases/matching.js'
import { network } from './cases/network.js'
import { resolvers } from './cases/resolvers.js'
import { responses } from './cases/responses.js'
import { server } from './cases/server.js'
import { sockets } from './cases/sockets.js'
import { clients } from './clients.js'
import { differences } from './differences.js'

const TOPICS = {
  matching,
  resolvers,
  responses,
  cookies,
  server,
  events,
  network,
  graphql: graphqlCases,
  sockets,
}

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
