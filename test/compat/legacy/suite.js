import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { createContext } from '../../support/case-context.js'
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
