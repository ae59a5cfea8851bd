import assert from 'node:assert/strict'
import { after, before, describe, it, mock } from 'node:test'
import { http } from 'standin'
import { setupServer } from 'standin/node'
import { backend } from '../transports/contract/backend.js'
import { casesWithout } from '../transports/contract/cases.js'
import { startRealServer } from './real-server.js'

/** Runs the contract cases through one Node client: for real, mocked, and passed through. */
export function describeContract(
  name,
  { create, lacks = [], mockedOrigin = 'https://api.test', startServer = startRealServer },
) {
  const modes = {
    'against a real server': {},
    mocked: {
      handlers: [http.all(`${mockedOrigin}/contract/*`, ({ request }) => backend(request))],
      origin: mockedOrigin,
    },
    // The handler takes the request and declines it, which is the longer way through.
    'passed through': { handlers: [http.all('*/contract/*', ({ request }) => void request)] },
  }

  for (const [mode, { handlers, origin }] of Object.entries(modes)) {
    describe(`${name}, ${mode}`, () => {
      const server = handlers && setupServer(...handlers)
      let real, client
      before(async () => {
        // The case of a stream that breaks is reported on the console.
        mock.method(console, 'error', () => {})
        real = await startServer(backend)
        server?.listen({ onUnhandledRequest: 'error' })
        client = create()
      })
      after(async () => {
        await client.close?.()
        server?.close()
        await real.close()
        mock.restoreAll()
      })

      for (const { name: title, run, expected } of casesWithout(...lacks)) {
        it(title, { timeout: 20_000 }, async () => {
          assert.deepEqual(await run(client, `${origin ?? real.origin}/contract`), expected)
        })
      }
    })
  }
}
