// Run with --expose-gc. Prints the megabytes by which the named work grows a warm heap.
import assert from 'node:assert/strict'
import { http, HttpResponse } from 'standin'
import { setupServer } from 'standin/node'
import { nodeHttpClient } from '../../support/node-clients.js'

function listen(answer) {
  const server = setupServer(
    http.get('http://api.test/items/:id', () => HttpResponse.json(answer.length)),
  )
  server.listen({ onUnhandledRequest: 'error' })
  return server
}

let sent = 0
async function ask(send) {
  const response = await send(`http://api.test/items/${sent++}`)
  assert.match(await response.text(), /^\d+$/)
}

const savedFetch = fetch
const viaHttp = nodeHttpClient()

// The warm-up of requests fills the journal, which is all that may be kept.
const WORK = {
  fetch: { warmUp: 2000, rounds: 20_000, setUp: () => listen([]), run: () => ask(fetch) },
  'node:http': { warmUp: 2000, rounds: 5000, setUp: () => listen([]), run: () => ask(viaHttp) },
  servers: {
    warmUp: 20,
    rounds: 200,
    async run() {
      // Heavy, so that servers which are kept stand out.
      const server = listen(Array.from({ length: 30_000 }, Math.random))
      for (const send of [fetch, savedFetch, viaHttp]) await ask(send)
      server.close()
    },
  },
}

async function megabytesAfter(rounds, run) {
  for (let round = 0; round < rounds; round++) await run()
  // Finalizers run between turns, and free more.
  for (let pass = 0; pass < 4; pass++) {
    await new Promise(setImmediate)
    globalThis.gc()
  }
  return process.memoryUsage().heapUsed / 2 ** 20
}

const { setUp, warmUp, rounds, run } = WORK[process.argv[2]]
const server = setUp?.()
const before = await megabytesAfter(warmUp, run)
console.log((await megabytesAfter(rounds, run)) - before)
server?.close()
