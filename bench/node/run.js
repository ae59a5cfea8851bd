import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { join } from 'node:path'

const ROUNDS = Number(process.env.ROUNDS ?? 3)
const MOCKS = ['standin', 'msw 2', 'msw 3', 'nock']
const FETCH = [...MOCKS, 'fetch-mock', 'MockAgent']
const NOT_READING = 'standin, params only'

const get = (client, count, contenders) => ({
  unit: 'µs',
  workload: 'get',
  options: { client, count },
  contenders,
})
const memory = (workload, options, ...references) => ({
  unit: 'MB',
  workload,
  options,
  contenders: ['standin', ...references],
  rounds: Math.min(ROUNDS, 3),
})
const hugeBodies = (suffix, collects) => ({
  [`memory: 500 MB download, fetch${suffix}`]: memory(
    'hugeDownload',
    { client: 'fetch', collects },
    'bare stub',
  ),
  [`memory: 500 MB download, node:http${suffix}`]: memory(
    'hugeDownload',
    { client: 'http', collects },
    'loopback server',
  ),
  [`memory: 500 MB upload, fetch${suffix}`]: memory('hugeUpload', { client: 'fetch', collects }),
  [`memory: 500 MB upload, node:http${suffix}`]: memory('hugeUpload', { client: 'http', collects }),
})
const firstResponse = (isWarm) => ({
  unit: 'ms',
  workload: 'firstResponse',
  options: { isWarm },
  contenders: [...FETCH, 'bare stub'],
  rounds: ROUNDS * 3,
})
const testFile = (runner, peers) => ({
  unit: 'ms',
  workload: 'testFile',
  options: { runner },
  contenders: ['standin', ...peers, 'bare stub'],
})
const SDK_CALLS = ['openai', '@anthropic-ai/sdk', '@google/genai', 'ai'].flatMap((sdk) =>
  [false, true].map((stream) => [
    `llm: ${sdk}, ${stream ? 'streamed' : 'whole'}`,
    {
      unit: 'µs',
      workload: 'llmCall',
      options: { sdk, stream },
      contenders: ['standin', 'loopback server'],
    },
  ]),
)
const [VITEST, JEST] = ['a test file in Vitest', 'a test file in Jest']
const POST = 'fetch, POST with a body'
const EXPLORE = 'explore, the time that it adds to a run'
const COLD = 'import to first response'
const WARM = "import to first response, with Node's Response loaded"

const RPC = Object.fromEntries(
  ['connect-node, Connect', 'connect-node, gRPC', 'connect-web', 'grpc-js'].map((client) => [
    `RPC through ${client}`,
    {
      unit: 'µs',
      workload: 'rpc',
      options: { client },
      contenders: ['standin', 'loopback server'],
    },
  ]),
)

const benchmarks = {
  [VITEST]: testFile('vitest', ['msw 2', 'msw 3']),
  [JEST]: testFile('jest', ['msw 2', 'msw 3']),
  'fetch, 10 handlers': get('fetch', 10, [...FETCH, NOT_READING, 'bare stub', 'loopback server']),
  'fetch, 1,000 handlers': get('fetch', 1000, FETCH),
  'fetch, 10,000 handlers': get('fetch', 10_000, FETCH),
  'node:http, 10 handlers': get('http', 10, [...MOCKS, NOT_READING, 'loopback server']),
  [POST]: {
    unit: 'µs',
    workload: 'post',
    contenders: [...FETCH, 'stub with a Request', 'bare stub'],
  },
  'fetch, 1,000 in parallel': {
    unit: 'ms',
    workload: 'parallel',
    contenders: [...FETCH, 'bare stub'],
  },
  // MockAgent cannot answer with a stream.
  'fetch, 50 MB stream': {
    unit: 'ms',
    workload: 'stream',
    options: { client: 'fetch' },
    contenders: [...MOCKS, 'fetch-mock', 'bare stub'],
  },
  'node:http, 50 MB stream': {
    unit: 'ms',
    workload: 'stream',
    options: { client: 'http' },
    contenders: [...MOCKS, 'loopback server'],
  },
  [EXPLORE]: { unit: 'ms', workload: 'explore', contenders: ['standin'] },
  ...RPC,
  ...Object.fromEntries(SDK_CALLS),
  [COLD]: firstResponse(false),
  [WARM]: firstResponse(true),
  'memory: heap growth over 200,000 requests, fetch': memory('heapAfterRequests', {
    client: 'fetch',
  }),
  'memory: heap growth over 200,000 requests, node:http': memory('heapAfterRequests', {
    client: 'http',
  }),
  'memory: heap growth over 500 listen/close rounds': memory('heapAfterRounds'),
  ...hugeBodies('', false),
  ...hugeBodies(', garbage collected every 16 MB', true),
}

const ratio = (a, b) => (result) => result(...a) / result(...b)
const TEN = 'fetch, 10 handlers'
const addedTo = (name) => (result) => {
  const added = (contender) => result(name, contender) - result(name, 'bare stub')
  return added('standin') / Math.min(added('msw 2'), added('msw 3'))
}
const targets = [
  ...[VITEST, JEST].map((name) => [
    `time added to ${name}, against the faster msw`,
    0.2,
    addedTo(name),
  ]),
  ['POST against a stub with a Request', 1.3, ratio([POST], [POST, 'stub with a Request'])],
  ['fetch against fetch-mock', 1, ratio([TEN], [TEN, 'fetch-mock'])],
  ['fetch against the bare stub (an aim)', 2, ratio([TEN], [TEN, 'bare stub'])],
  [EXPLORE, 5, (result) => result(EXPLORE)],
  ['1,000 handlers against 10', 1.2, ratio(['fetch, 1,000 handlers'], [TEN])],
  [
    'node:http against the loopback server',
    1,
    ratio(['node:http, 10 handlers'], ['node:http, 10 handlers', 'loopback server']),
  ],
  ...[...Object.keys(RPC), ...SDK_CALLS.map(([name]) => name)].map((name) => [
    `${name}, against the loopback server`,
    1,
    ratio([name], [name, 'loopback server']),
  ]),
  ...[COLD, WARM].map((name) => [`${name}, against msw 3`, 0.2, ratio([name], [name, 'msw 3'])]),
  ...Object.keys(benchmarks)
    .filter((name) => name.startsWith('memory'))
    .map((name) => [name, name.includes('heap') ? 5 : 100, (result) => result(name)]),
]

function measure(contender, { workload, options }) {
  const args = [
    '--expose-gc',
    join(import.meta.dirname, 'measure.js'),
    JSON.stringify([contender, workload, options]),
  ]
  return Number(execFileSync(process.execPath, args, { timeout: 300_000 }))
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
const format = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 })

const words = process.argv.slice(2)
const runs = Object.entries(benchmarks)
  .filter(([name]) => words.length === 0 || words.some((word) => name.includes(word)))
  .flatMap(([name, benchmark]) =>
    benchmark.contenders.map((contender) => ({ name, benchmark, contender, samples: [] })),
  )

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, medians of ${ROUNDS}`)
// Round by round over everything, so that a slow minute falls on all alike.
for (let round = 0; round < ROUNDS * 3; round++) {
  for (const { benchmark, contender, samples } of runs) {
    if (round < (benchmark.rounds ?? ROUNDS)) samples.push(measure(contender, benchmark))
  }
}

const result = (name, contender = 'standin') =>
  median(runs.find((run) => run.name === name && run.contender === contender)?.samples ?? [NaN])

for (const [name, group] of Map.groupBy(runs, (run) => run.name)) {
  console.log(`\n${name}`)
  for (const { benchmark, contender } of group) {
    const value = result(name, contender)
    const times = group.length > 1 ? `${format(value / result(name))}×` : ''
    console.log(
      `  ${contender.padEnd(26)}${format(value).padStart(9)} ${benchmark.unit}${times.padStart(10)}`,
    )
  }
}

console.log('\nTargets')
for (const [name, limit, compute] of targets) {
  const value = compute(result)
  if (!Number.isNaN(value))
    console.log(
      `  ${value <= limit ? 'met   ' : 'MISSED'} ${name}: ${format(value)} (at most ${limit})`,
    )
}
