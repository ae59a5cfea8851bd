import assert from 'node:assert/strict'
import http2 from 'node:http2'
import { after, before, describe, it } from 'node:test'
import { backend } from '../contract/backend.js'
import { casesWithout } from '../contract/cases.js'
import { listen, startRealServer, toListener } from '../../support/real-server.js'
import { http, setupServer } from '../../support/standin.js'
import { GUESTS } from './guest.js'

const LOW_LEVEL = ['redirects', 'decompression']
const CLIENTS = {
  fetch: [],
  'node:https': LOW_LEVEL,
  'node:http2': [...LOW_LEVEL, 'reason-phrases'],
  undici: [...LOW_LEVEL, 'reason-phrases'],
}

const runCase = async (which, { load }) => (await load('./contract.js')).runCase(which)

for (const [kind, start] of Object.entries(GUESTS)) {
  const skip = kind !== 'a child process' && !process.env.TEST_ALL_NODES && 'needs --all'
  describe(kind, { skip }, () => {
    const server = setupServer(
      http.all('https://api.test/contract/*', ({ request }) => backend(request)),
      // It takes the request and declines it, which is the longer way through.
      http.all('*/contract/*', ({ request }) => void request),
    )
    let guest, real, realHttp2
    before(async () => {
      real = await startRealServer(backend)
      realHttp2 = await listen(http2.createServer(toListener(backend)))
      server.listen({ onUnhandledRequest: 'error' })
      guest = start(await server.share())
    })
    after(async () => {
      await guest.stop()
      server.close()
      await Promise.all([real.close(), realHttp2.close()])
    })

    for (const [client, lacks] of Object.entries(CLIENTS)) {
      for (const mode of ['mocked', 'passed through']) {
        for (const { name, expected } of casesWithout(...lacks)) {
          it(`${client}, ${mode}: ${name}`, { timeout: 20_000 }, async () => {
            const { origin } = client === 'node:http2' ? realHttp2 : real
            const base = `${mode === 'mocked' ? 'https://api.test' : origin}/contract`
            server.resetHandlers()
            assert.deepEqual(await guest.run(runCase, { client, name, base }), expected)
            assert.notDeepEqual(server.requests(), [])
          })
        }
      }
    }
  })
}
