// An app that mounts the panel and asks at once. Its query holds options for start().
import { setupWorker } from '/dist/browser.mjs'
import { mountDevtools } from '/dist/devtools.mjs'
import * as standin from '/dist/index.mjs'

const { graphql, http, HttpResponse, ws } = standin

const worker = setupWorker(
  http.get('/api/users', () => HttpResponse.json([{ id: 1, name: 'Ada' }])),
  http.get('/api/users/:user', ({ params }) => HttpResponse.json({ id: params.user })),
  http.post('/api/echo', async ({ request }) => HttpResponse.text(await request.text())),
  graphql.query('Me', () => HttpResponse.json({ data: { me: 'Ada' } })),
  ws.link('wss://chat.test').addEventListener('connection', ({ client }) => {
    client.addEventListener('message', ({ data }) => client.send(`heard ${data}`))
  }),
)
worker.scenarios({ empty: http.get('/api/users', () => HttpResponse.json([])) })

const ask = (url, init) =>
  fetch(url, init)
    .then(async (response) => `${response.status} ${await response.text()}`)
    .catch(() => 'failed')

window.violations = []
document.addEventListener('securitypolicyviolation', (it) => violations.push(it.violatedDirective))
Object.assign(window, standin, { worker, ask, mountDevtools, devtools: mountDevtools(worker) })
void worker.start({ quiet: true, ...Object.fromEntries(new URLSearchParams(location.search)) })
window.firstAnswer = ask('/api/users')
