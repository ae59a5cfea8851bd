import { it } from 'node:test'
import * as undici8 from 'undici'
import * as undici6 from 'undici6'
import * as undici7 from 'undici7'
import { fetchCalls } from '../../support/differential-fetch.js'
import {
  compareWithRealServer,
  describeError,
  TEXT,
  withoutFraming,
} from '../../support/differential.js'

const tagging = (dispatch) => (options, handler) =>
  dispatch({ ...options, headers: { ...options.headers, 'x-tag': 'from the dispatcher' } }, handler)

const dispatchersOf = (undici) => ({
  Agent: () => new undici.Agent(),
  'no keep-alive': () => new undici.Agent({ pipelining: 0 }),
  'an interceptor': () => new undici.Agent().compose(tagging),
  'a size limit': () => new undici.Agent({ maxResponseSize: 1000 }),
})

it('the global fetch with a dispatcher cannot tell standin from a real server', (t) => {
  const { 'a size limit': _, ...dispatchers } = dispatchersOf(undici7)
  return compareWithRealServer(
    t,
    fetchCalls(() => globalThis, dispatchers),
  )
})

for (const [version, undici] of Object.entries({ 6: undici6, 7: undici7, 8: undici8 })) {
  const dispatchers = dispatchersOf(undici)
  const BODIES = {
    text: () => TEXT,
    bytes: () => Buffer.from(TEXT),
    pieces: () => ['a', 'b'].values(),
  }

  function drawCall({ oneOf, mostly }, { shape }) {
    const method = mostly(['POST', 'GET', 'HEAD', 'DELETE', 'PUT'])
    return {
      method,
      body: method.startsWith('P') ? oneOf(Object.keys(BODIES)) : undefined,
      headers: oneOf([
        undefined,
        { 'X-Tag': 'a' },
        { 'X-Tag': ['a', 'b'], 'content-type': 'text/odd' },
      ]),
      dispatcher: oneOf(Object.keys(dispatchers)),
      reads: shape !== 'endless',
    }
  }

  async function observe({ method, body, headers, reads, ...call }, url, breakBody) {
    const dispatcher = dispatchers[call.dispatcher]()
    const seen = {}
    try {
      const response = await undici.request(url, {
        method,
        headers,
        dispatcher,
        body: BODIES[body]?.(),
      })
      seen.head = [
        response.statusCode,
        response.statusText,
        withoutFraming(Object.entries(response.headers)),
      ]
      breakBody()
      if (reads) seen.body = Buffer.from(await response.body.arrayBuffer()).toString('latin1')
      else response.body.on('error', () => {}).destroy()
    } catch (error) {
      seen.failure = describeError(error)
    }
    await dispatcher.destroy()
    return seen
  }

  it(`undici ${version}'s request cannot tell standin from a real server`, (t) =>
    compareWithRealServer(t, { drawCall, observe }))
}
