// Each workload takes a function that starts a contender, checks every answer, and gives one number.
import { streamHooks, streamOf } from './contenders.js'
import { timePerTestFile } from './test-files.js'

const MEGABYTE = 2 ** 20

function check(actual, expected) {
  if (actual !== expected) throw new Error(`Expected ${expected}, but got ${actual}.`)
}

function nodeRequest(url, options, body) {
  return new Promise((resolve, reject) => {
    const request = process
      .getBuiltinModule('node:http')
      .request(url, options, resolve)
      .on('error', reject)
    if (body) process.getBuiltinModule('node:stream').Readable.fromWeb(body).pipe(request)
    else request.end()
  })
}

function readJson(response) {
  return new Promise((resolve) => {
    let text = ''
    response.on('data', (chunk) => (text += chunk)).on('end', () => resolve(JSON.parse(text)))
  })
}

const clients = {
  fetch: {
    get: async (url) => (await fetch(url)).json(),
    stream: async (url) => (await fetch(url)).body,
    upload: async (url, body) =>
      (await fetch(url, { method: 'POST', body, duplex: 'half' })).json(),
  },
  http: {
    get: async (url) => readJson(await nodeRequest(url, {})),
    stream: (url) => nodeRequest(url, {}),
    upload: async (url, body) => readJson(await nodeRequest(url, { method: 'POST' }, body)),
  },
}

const getter = (client, origin, count) => async (id) =>
  check((await clients[client].get(`${origin}/r${count - 1}/${id}`)).id, String(id))

/** Microseconds per call, over one second, after a second of warm-up. */
async function timePerCall(call) {
  let id = 0
  const runFor = async (milliseconds) => {
    const [start, firstId] = [performance.now(), id]
    while (performance.now() - start < milliseconds) await call(id++)
    return ((performance.now() - start) * 1000) / (id - firstId)
  }
  await runFor(1000)
  return runFor(1000)
}

async function download(client, origin, megabytes) {
  let bytes = 0
  for await (const chunk of await clients[client].stream(`${origin}/stream/${megabytes}`)) {
    bytes += chunk.length
  }
  check(bytes, megabytes * MEGABYTE)
}

async function heapMegabytes() {
  // Finalizers run between turns, and free more.
  for (let round = 0; round < 4; round++) {
    await new Promise(setImmediate)
    globalThis.gc()
  }
  return process.memoryUsage().heapUsed / MEGABYTE
}

/** The peak of resident memory during `work`, less what there was before. */
async function extraMegabytes(collects, work) {
  // Left alone, V8 lets some 100 MB of spent chunks pile up, whoever carried them.
  if (collects) streamHooks.onChunk = (left) => left % 256 === 0 && globalThis.gc()
  await heapMegabytes()
  const before = process.memoryUsage.rss()
  await work()
  return (process.resourceUsage().maxRSS * 1024 - before) / MEGABYTE
}

export const workloads = {
  testFile: (_start, { runner, contender }) => timePerTestFile(runner, contender),

  async get(start, { client, count }) {
    return timePerCall(getter(client, (await start(count)).origin, count))
  },

  async post(start) {
    const { origin } = await start(10)
    const headers = { 'content-type': 'application/json' }
    return timePerCall(async (id) => {
      const response = await fetch(`${origin}/echo`, {
        method: 'POST',
        headers,
        body: JSON.stringify({ id }),
      })
      check((await response.json()).id, id)
    })
  },

  async rpc(_start, { client, contender }) {
    // Loaded only here, since the other workloads measure what an import costs.
    const say = await (await import('./rpc.js')).startRpc(contender, client)
    return timePerCall(async (id) => check((await say({ text: String(id) })).text, String(id)))
  },

  async llmCall(_start, options) {
    const { ANSWER, prepareCall } = await import('./llm.js')
    const call = await prepareCall(options)
    return timePerCall(async () => check(await call(), ANSWER))
  },

  async parallel(start) {
    const get = getter('fetch', (await start(10)).origin, 10)
    return (
      (await timePerCall(() => Promise.all(Array.from({ length: 1000 }, (_, id) => get(id))))) /
      1000
    )
  },

  async stream(start, { client }) {
    const { origin } = await start(10)
    return (await timePerCall(() => download(client, origin, 50))) / 1000
  },

  async firstResponse(start, { isWarm }) {
    // Node loads its `Response`, and all of undici with it, on first use. No contender can skip that.
    if (isWarm) await new Response('{}').json()
    const began = performance.now()
    await getter('fetch', (await start(10)).origin, 10)(1)
    return performance.now() - began
  },

  async explore(start) {
    const { origin, server } = await start(10)
    async function test() {
      await Promise.allSettled([1, 2, 3].map((id) => clients.fetch.get(`${origin}/r9/${id}`)))
      await server.idle()
    }
    const RUNS = 42
    const explored = await timePerCall(async () => check((await server.explore(test)).runs, RUNS))
    return (explored / RUNS - (await timePerCall(test))) / 1000
  },

  async heapAfterRequests(start, { client }) {
    const get = getter(client, (await start(10)).origin, 10)
    for (let id = 0; id < 10_000; id++) await get(id)
    const baseline = await heapMegabytes()
    for (let id = 10_000; id < 200_000; id++) await get(id)
    return (await heapMegabytes()) - baseline
  },

  async heapAfterRounds(start) {
    const savedFetch = fetch
    const round = async (requests) => {
      const { origin, close } = await start(10)
      for (let id = 0; id < requests; id++) await getter(id % 2 ? 'http' : 'fetch', origin, 10)(id)
      check((await (await savedFetch(`${origin}/r0/saved`)).json()).id, 'saved')
      close()
    }
    await round(10_000)
    const baseline = await heapMegabytes()
    for (let rounds = 0; rounds < 500; rounds++) await round(2)
    return (await heapMegabytes()) - baseline
  },

  async hugeDownload(start, { client, collects }) {
    const { origin } = await start(10)
    await download(client, origin, 1)
    return extraMegabytes(collects, () => download(client, origin, 500))
  },

  async hugeUpload(start, { client, collects }) {
    const { origin } = await start(10)
    const upload = async (megabytes) =>
      check(
        (await clients[client].upload(`${origin}/sink`, streamOf(megabytes))).bytes,
        megabytes * MEGABYTE,
      )
    await upload(1)
    return extraMegabytes(collects, () => upload(500))
  },
}
