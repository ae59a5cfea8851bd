import assert from 'node:assert/strict'
import { after, before, describe, it, mock } from 'node:test'
import { dispatch } from '../../../src/core/dispatch/dispatch.ts'
import { http } from '../../../src/core/handlers/http.ts'
import { createMock } from '../../../src/core/mock/create-mock.ts'
import { passthrough } from '../../../src/core/http/passthrough.ts'
import { createHttpServer } from '../../../src/transports/http-server/http-server.ts'
import { sendTo } from '../../../src/transports/http-server/upstream.ts'
import { backend } from '../contract/backend.js'
import { cases } from '../contract/cases.js'
import { listen, startRealServer } from '../../support/real-server.js'

const MODES = { mocked: ({ request }) => backend(request), 'passed through': passthrough }

for (const [mode, resolver] of Object.entries(MODES)) {
  describe(`a real port, ${mode}`, () => {
    const mocks = [createMock('test', [http.all('*', resolver)])]
    let real, server
    before(async () => {
      // The case of a stream that breaks is reported on the console.
      mock.method(console, 'error', () => {})
      real = await startRealServer(backend)
      server = await listen(
        createHttpServer(({ origin }) => ({
          origin,
          ask: (request, decide = dispatch) => decide(mocks, request),
          startReal: sendTo(real.origin),
        })),
      )
    })
    after(async () => {
      await Promise.all([server.close(), real.close()])
      mock.restoreAll()
      assert.equal(real.requests.length > 0, mode === 'passed through')
    })

    for (const { name, run, expected } of cases) {
      it(name, { timeout: 20_000 }, async () => {
        assert.deepEqual(await run(fetch, `${server.origin}/contract`), expected)
      })
    }
  })
}
