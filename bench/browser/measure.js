import http from 'node:http'
import { cpus } from 'node:os'
import puppeteer from 'puppeteer-core'
import { pathOf } from '../../test/support/browsers.js'
import { listen } from '../../test/support/real-server.js'
import { contenders } from './contenders.js'
import { startDevServer } from './dev-server.js'

const MODULES = 1000
const REQUESTS = { rounds: 7, warmUp: 10, timed: 30 }
const LOAD_ROUNDS = 5

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

function serve(files) {
  const imports = Array.from({ length: MODULES }, (_, at) => `import './${at}.js'`).join('\n')
  return listen(
    http.createServer(({ url }, response) => {
      const module = url === '/src/main.js' ? imports : 'globalThis.loaded++'
      const body =
        url === '/'
          ? '<link rel="icon" href="data:,">'
          : url.startsWith('/src/')
            ? module
            : files[url]
      response.writeHead(body ? 200 : 404, {
        'content-type': url === '/' ? 'text/html' : 'text/javascript',
        'cache-control': 'no-store',
      })
      response.end(body)
    }),
  )
}

/** Runs a function in a new tab, on a new origin, in which a contender has started. */
async function inFreshTab(name, handlers, run, argument) {
  const site = await serve(contenders[name].files)
  const context = await browser.createBrowserContext()
  try {
    const tab = await context.newPage()
    await tab.goto(site.origin)
    await tab.evaluate(async (count) => (await import('/page.js')).start(count), handlers)
    return await tab.evaluate(run, argument)
  } finally {
    await context.close()
    await site.close()
  }
}

/** Contenders take turns, so that a slow spell of the machine hits them all. The first is the base. */
async function compare(title, names, rounds, measure) {
  const times = names.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [at, name] of names.entries()) times[at].push(await measure(name))
  }
  console.log(`\n${title}`)
  const rows = names.map((name, at) => ({
    name,
    'median ms': median(times[at]).toFixed(2),
    range: `${Math.min(...times[at]).toFixed(2)} to ${Math.max(...times[at]).toFixed(2)}`,
    ratio: (median(times[at]) / median(times[0])).toFixed(2),
  }))
  console.table(rows)
}

async function timeRequests({ path, warmUp, timed }) {
  let start
  for (let id = 0; id < warmUp + timed; id++) {
    if (id === warmUp) start = performance.now()
    const answer = await (await fetch(`${path}/${id}`)).json()
    if (answer.id !== String(id)) throw new Error(`Wrong answer: ${JSON.stringify(answer)}`)
  }
  return (performance.now() - start) / timed
}

async function timeModules(expected) {
  globalThis.loaded = 0
  const start = performance.now()
  await import('/src/main.js')
  if (loaded !== expected) throw new Error(`Only ${loaded} modules ran.`)
  return performance.now() - start
}

const LIBRARIES = ['standin', 'msw 2', 'msw 3']
const measures = {
  size() {
    console.log('\nhttp, HttpResponse and setupWorker, minified and gzipped')
    const kilobytes = (bytes) => (bytes / 1000).toFixed(1)
    const row = (name) => ({
      name,
      'kB at once': kilobytes(contenders[name].gzippedBytes),
      'kB in all': kilobytes(contenders[name].totalGzippedBytes),
    })
    console.table(LIBRARIES.map(row))
  },
  async request() {
    for (const handlers of [10, 1000]) {
      const title = `One request, to the last of ${handlers} handlers`
      await compare(title, ['bare relay', ...LIBRARIES], REQUESTS.rounds, (name) =>
        inFreshTab(name, handlers, timeRequests, { path: `/api/route${handlers}`, ...REQUESTS }),
      )
    }
  },
  async 'dev-server'() {
    const [plain, mocked] = [await startDevServer(false), await startDevServer(true)]
    const cases = {
      'plain, without standin': [plain, '/plain'],
      'mocked, same origin': [mocked, '/api'],
      'mocked, other origin': [mocked, 'https://api.test'],
    }
    await compare(
      'One request to a dev server',
      Object.keys(cases),
      REQUESTS.rounds,
      async (name) => {
        const [{ origin }, path] = cases[name]
        const context = await browser.createBrowserContext()
        const tab = await context.newPage()
        await tab.goto(origin)
        return tab.evaluate(timeRequests, { path, ...REQUESTS }).finally(() => context.close())
      },
    )
    await Promise.all([plain.stop(), mocked.stop()])
  },
  modules: () =>
    compare(
      `Loading ${MODULES} modules, with one API handler`,
      ['no mocking', 'idle worker', ...LIBRARIES],
      LOAD_ROUNDS,
      (name) => inFreshTab(name, 1, timeModules, MODULES),
    ),
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(measures)
for (const name of chosen.filter((it) => !measures[it])) {
  console.error(`There is no measure "${name}". There are: ${Object.keys(measures).join(', ')}.`)
  process.exit(2)
}

// DevTools' network recording is off, as it would add its own cost to every request.
const browser = await puppeteer.launch({
  executablePath: pathOf('Chromium'),
  networkEnabled: false,
  args: [
    '--disable-gpu',
    '--disable-quic',
    '--disable-component-update',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ],
})
try {
  console.log(`${await browser.version()}, ${cpus().length} cores, ${cpus()[0].model}`)
  for (const name of chosen) await measures[name]()
} finally {
  await browser.close()
}
