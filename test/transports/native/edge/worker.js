// Runs the contract case that a request names, with standin listening or not.
import { http, passthrough } from 'standin'
import { setupServer } from 'standin/native'
import { backend } from '../../contract/backend.js'
import { cases } from '../../contract/cases.js'

const server = setupServer(
  http.all('https://api.test/*', ({ request }) => backend(request)),
  http.all('*', passthrough),
)

export default {
  async fetch(request) {
    const { name, base, listens } = await request.json()
    server.close()
    if (listens) server.listen({ onUnhandledRequest: 'error' })
    const { run } = cases.find((it) => it.name === name)
    return Response.json(await run(fetch, base).catch((error) => `threw ${error.stack}`))
  },
}
