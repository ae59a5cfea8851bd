import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { after, describe, it } from 'node:test'
import { promisify } from 'node:util'
import { http, HttpResponse } from 'standin'
import { setupServer } from 'standin/node'

const CITY = 'https://weather.test/cities/:city'

const server = setupServer(
  http.get(CITY, ({ params }) => HttpResponse.json({ city: params.city, degrees: 21 })),
)
server.listen({ onUnhandledRequest: 'error' })
after(() => server.close())

async function weather(city) {
  const { env } = await server.share()
  return promisify(execFile)(process.execPath, ['weather.js', city], { env })
}

describe('weather', { concurrency: true }, () => {
  it(
    'prints the temperature',
    server.boundary(async () => {
      assert.equal((await weather('Oslo')).stdout, 'Oslo: 21 °C\n')
      assert.equal(server.requests(CITY).length, 1)
    }),
  )

  it(
    'reports an outage',
    server.boundary(async () => {
      server.use(http.get(CITY, () => new HttpResponse(null, { status: 503 })))
      await assert.rejects(weather('Oslo'), { code: 1, stderr: /answered 503/ })
    }),
  )
})
