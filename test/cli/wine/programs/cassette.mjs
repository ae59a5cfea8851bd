// Records two requests to a real server, or replays them with no server, and prints the answers.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { Socket } from 'node:net'
import { cassette } from 'standin/har'
import { setupServer } from 'standin/node'
import { get } from './get.mjs'

// A cassette records with `fetch`, which sets a socket option that Wine lacks.
Socket.prototype.setKeepAlive = function () {
  return this
}

const [mode, givenPort = 0] = process.argv.slice(2)
const real = createServer((request, response) => response.end(`real ${request.url}`))
if (mode === 'record') await once(real.listen(0, '127.0.0.1'), 'listening')
const port = real.address()?.port ?? givenPort

const server = setupServer(...cassette('cassettes\\café.har', { mode }))
server.listen({ onUnhandledRequest: 'error' })
for (const path of ['/one', '/two']) console.log(await get(`http://127.0.0.1:${port}${path}`))
server.verify()
server.close()
real.close()
