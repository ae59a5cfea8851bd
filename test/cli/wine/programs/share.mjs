// Starts an app in each way that share() supports, and prints what the app was answered.
import { exec, fork } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { Worker } from 'node:worker_threads'
import { http, HttpResponse } from 'standin'
import { setupServer } from 'standin/node'

const server = setupServer(http.get('http://api.test/user', () => HttpResponse.text('Zoë')))
server.listen({ onUnhandledRequest: 'error' })
const shared = await server.share()

const starters = {
  fork: () => fork('app.mjs', { ...shared, silent: true }),
  exec: () => exec(`"${process.execPath}" app.mjs`, { env: shared.env }),
  worker: () => new Worker('./app.mjs', { ...shared, stdout: true }),
}
for (const [name, start] of Object.entries(starters)) {
  const app = start()
  const [printed] = await Promise.all([text(app.stdout), once(app, 'exit')])
  console.log(name, printed.trim())
}
console.log(server.requests().length, 'requests')
server.close()
