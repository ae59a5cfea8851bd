import { http } from 'standin'
import { setupMocks } from 'standin/vitest'
import { expect } from 'vitest'

const handler = http.get('/user', () => new Response())
const mock = setupMocks({ onUnhandledRequest: 'warn', transport: 'worker' }, [[handler]])
setupMocks(handler, [handler]).use(handler)
await (await mock.serve({ port: 0 })).close()

expect(mock).toHaveReceived('GET /user', { times: 1, query: { page: 2 } })
expect(mock).not.toHaveReceived(handler)
await expect.poll(() => mock).toHaveReceived('/user')
// @ts-expect-error
expect(mock).toHaveReceived('/user', { times: '1' })
// @ts-expect-error
setupMocks({ onUnhandledRequest: 'throw' })
