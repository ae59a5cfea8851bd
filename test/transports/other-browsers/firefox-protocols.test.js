import { describe } from 'node:test'
import { graphqlInPage } from '../../protocols/graphql/page-cases.js'
import { sseInPage } from '../../protocols/sse/page-cases.js'
import { testsIn } from '../../support/mocked-page.js'
import { webSocketInPage } from '../../protocols/websocket/page-cases.js'
import { launchPuppeteer } from './firefox.js'

describe('GraphQL and SSE in Firefox', () => {
  const test = testsIn(launchPuppeteer)
  graphqlInPage(test)
  sseInPage(test, 'Firefox')
})

describe('WebSocket in Firefox', { timeout: 300_000 }, () => webSocketInPage(launchPuppeteer))
