import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as msw from 'msw2'
import { setupServer as setupMsw } from 'msw2/node'
import { http } from '../../../src/entries/index.ts'
import { setupServer } from '../../../src/entries/node.ts'
import { nodeHttpClient } from '../../support/node-clients.js'
import { startRealServer } from '../../support/real-server.js'

for (const order of ['first', 'last']) {
  test(`standin and msw each answer their own paths, when standin starts ${order}`, async (t) => {
    const real = await startRealServer(() => new Response('real'))
    t.after(() => real.close())
    const servers = [
      setupServer(http.get('*/ours', () => new Response('standin'))),
      setupMsw(msw.http.get('*/theirs', () => new Response('msw'))),
    ]
    if (order === 'last') servers.reverse()
    for (const server of servers) server.listen({ onUnhandledRequest: 'bypass' })
    t.after(() => servers.reverse().forEach((server) => server.close()))

    for (const send of [fetch, nodeHttpClient()]) {
      const get = async (path) => (await send(real.origin + path)).text()
      assert.deepEqual(
        [await get('/ours'), await get('/theirs'), await get('/neither')],
        ['standin', 'msw', 'real'],
      )
    }
  })
}
