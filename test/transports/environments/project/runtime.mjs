// For runtimes other than Node. Prints what it saw, for the test that started it to judge.
import { bypass, http, HttpResponse, passthrough } from 'standin'
import { setupServer } from 'standin/node'

const real = process.argv[2]
const server = setupServer(
  http.post('https://api.test/:id', async ({ request, params }) =>
    HttpResponse.json([params.id, await request.text()], { headers: { 'set-cookie': 'a=1' } }),
  ),
  http.get('https://api.test/old', () => HttpResponse.redirect('/me')),
  http.get('https://api.test/me', ({ cookies }) => HttpResponse.json(cookies)),
  http.get(`${real}/open`, passthrough),
  http.get(`${real}/patch`, async ({ request }) => new Response(`${await text(bypass(request))}!`)),
)
const text = async (...args) => (await fetch(...args)).text()

console.error = () => {}
server.listen({ onUnhandledRequest: 'error' })
const seen = {
  mocked: await text('https://api.test/7', { method: 'POST', body: 'é' }),
  redirected: await text('https://api.test/old'),
  passed: await text(`${real}/open`),
  patched: await text(`${real}/patch`),
  refused: await text(`${real}/shut`).catch((error) => error.code),
  scoped: await server.boundary(async () => {
    server.use(http.get('*', () => new Response('inside')))
    return text('https://api.test/me')
  })(),
}
server.close()
console.log(JSON.stringify({ ...seen, closed: await text(`${real}/closed`) }))
