import assert from 'node:assert/strict'
import nodeHttp from 'node:http'
import http2 from 'node:http2'
import { createRequire } from 'node:module'
import { after, describe, it } from 'node:test'
import axios from 'axios'
import axiosRetry from 'axios-retry'
import got from 'got'
import undici from 'undici'
import { networkUseOf, startMocking } from '../../support/mocking.js'
import { fault, graphql, http, HttpResponse } from '../../support/standin.js'
import { FIRST_HALF, startRealFaults } from './real-faults.js'

const KINDS = ['refused', 'reset', 'timeout', 'dns', 'truncated']
const API = 'http://api.test/'
const savedFetch = fetch
const real = await startRealFaults()
after(() => real.close())

const failWith = (t, kind) => startMocking(t, [http.all('*', () => fault(kind))])
const readFetched = async (response, seen) => {
  seen.status = response.status
  await response.text()
}
const dispatcherOf = (lookup) =>
  lookup && new undici.Agent({ connect: { lookup, timeout: lookup.hangs ? 1 : 10_000 } })

/** Each notes in `seen` how far it got, and rejects with its error. */
const clients = {
  fetch: async (url, seen, lookup) =>
    readFetched(await fetch(url, { dispatcher: dispatcherOf(lookup) }), seen),
  'a saved fetch': async (url, seen, lookup) =>
    readFetched(await savedFetch(url, { dispatcher: dispatcherOf(lookup) }), seen),
  async undici(url, seen, lookup) {
    const { statusCode, body } = await undici.request(url, { dispatcher: dispatcherOf(lookup) })
    seen.status = statusCode
    await body.text()
  },
  'node:http': (url, seen, lookup) =>
    new Promise((resolve, reject) => {
      nodeHttp
        .get(url, { lookup })
        .on('error', reject)
        .on('response', (response) => {
          Object.assign(seen, { status: response.statusCode, body: '' })
          response
            .on('data', (data) => (seen.body += data))
            .on('end', resolve)
            .on('error', reject)
        })
    }),
  'node:http2'(url, seen, lookup) {
    const session = http2.connect(url, { lookup }).on('error', () => {})
    return new Promise((resolve, reject) => {
      const stream = session.request().on('error', reject).on('close', resolve)
      stream.on('response', (head) => Object.assign(seen, { status: head[':status'], body: '' }))
      stream.on('data', (data) => (seen.body += data))
    }).finally(() => session.destroy())
  },
  axios: (url, _, lookup) => axios.get(url, { lookup, proxy: false }),
  got: (url, _, dnsLookup) => got(url, { dnsLookup, retry: { limit: 0 } }),
}

function describeError(error) {
  if (!error) return undefined
  const { name, code, errno, syscall, address, port, hostname } = error
  const message = error.message.replace(/timeout: \d+ms/, 'timeout')
  const classes = [TypeError, undici.errors.ConnectTimeoutError, undici.errors.SocketError]
  const instanceOf = classes.map((each) => error instanceof each)
  const cause = describeError(error.cause)
  return { name, message, code, errno, syscall, address, port, hostname, instanceOf, cause }
}

async function failureOf(client, url, lookup) {
  const seen = {}
  const error = await client(url, seen, lookup).then(
    () => assert.fail('The request succeeded.'),
    (thrown) => thrown,
  )
  return { ...seen, error: describeError(error) }
}

/** What `dns.lookup` is documented to give for an unknown name. */
function unknownHost(hostname, _options, done) {
  const fields = { errno: -3008, code: 'ENOTFOUND', syscall: 'getaddrinfo', hostname }
  setImmediate(done, Object.assign(new Error(`getaddrinfo ENOTFOUND ${hostname}`), fields))
}
const silentResolver = Object.assign(() => {}, { hangs: true })

for (const [name, client] of Object.entries(clients)) {
  describe(name, () => {
    const origins = name === 'node:http2' ? real.http2Origins : real.origins
    const cases = [...Object.entries(origins), ['dns', API, unknownHost]]
    const usesUndici = /fetch|undici/.test(name)
    if (usesUndici) cases.push(['timeout', API, silentResolver])

    for (const [kind, url, lookup] of cases) {
      it(`fails on "${kind}" as it does for real`, async (t) => {
        const expected = await failureOf(client, url, lookup)
        const { seen, errors } = failWith(t, kind)
        const used = await networkUseOf(async () => {
          assert.deepEqual(await failureOf(client, url), expected)
        })
        assert.deepEqual([seen.length, used, errors.callCount()], [1, [], 0])
      })
    }

    if (usesUndici) return
    it('fails on "timeout" with the code of the system', async (t) => {
      failWith(t, 'timeout')
      const { error } = await failureOf(client, API)
      assert.match(error.message, /connect ETIMEDOUT 127\.0\.0\.1:80/)
      assert.equal((error.cause ?? error).code, 'ETIMEDOUT')
    })
  })
}

describe('retries', () => {
  /** Each retries twice by its own rules, and calls `onRetry` when it does. */
  const retrying = {
    got(url, dnsLookup, onRetry) {
      const retry = { limit: 2, calculateDelay: ({ computedValue }) => Math.min(computedValue, 1) }
      return got(url, { dnsLookup, retry, hooks: { beforeRetry: [onRetry] } }).text()
    },
    async axios(url, lookup, onRetry) {
      const client = axios.create({ lookup, proxy: false })
      axiosRetry(client, { retries: 2, onRetry })
      return (await client.get(url)).data
    },
  }

  for (const [name, send] of Object.entries(retrying)) {
    for (const [kind, url, lookup] of [
      ...Object.entries(real.origins),
      ['dns', API, unknownHost],
    ]) {
      it(`${name} retries "${kind}" as often as a real one`, async (t) => {
        const onRetry = t.mock.fn()
        await assert.rejects(send(url, lookup, onRetry))
        const { seen } = failWith(t, kind)
        await assert.rejects(send(url, undefined, () => {}))
        assert.equal(seen.length, 1 + onRetry.mock.callCount())
      })
    }

    it(`${name} gets past two timeouts`, async (t) => {
      const { seen } = startMocking(t, [
        http.get(API, () => fault('timeout'), { times: 2 }),
        http.get(API, () => HttpResponse.text('up')),
      ])
      assert.deepEqual([await send(API, undefined, () => {}), seen.length], ['up', 3])
    })
  }
})

it('gives XHR an error event', async (t) => {
  const { window } = new (await import('jsdom')).JSDOM('', { url: API })
  for (const name of ['XMLHttpRequest', 'Event', 'ProgressEvent']) {
    const original = globalThis[name]
    globalThis[name] = window[name]
    t.after(() => (globalThis[name] = original))
  }
  startMocking(t, [http.get(`${API}:kind`, ({ params }) => fault(params.kind))])
  for (const kind of KINDS) {
    const xhr = new XMLHttpRequest()
    const events = []
    for (const type of ['progress', 'load', 'timeout', 'error']) {
      xhr.addEventListener(type, () => events.push(`${type} ${xhr.status}`))
    }
    xhr.open('GET', API + kind)
    await new Promise((resolve) => Object.assign(xhr, { onloadend: resolve }).send())
    assert.deepEqual(events, [...(kind === 'truncated' ? ['progress 200'] : []), 'error 0'])
  }
})

it('delivers the first half of a truncated body, and resets a HEAD', async (t) => {
  failWith(t, 'truncated')
  const reader = (await fetch(API)).body.getReader()
  assert.equal(Buffer.from((await reader.read()).value).toString(), FIRST_HALF)
  await assert.rejects(reader.read(), { message: 'terminated' })
  await assert.rejects(fetch(API, { method: 'HEAD' }), ({ cause }) => cause.code === 'ECONNRESET')
})

it('can be kept, thrown, yielded and made by the other build', async (t) => {
  const kept = fault('refused')
  const resolvers = [
    () => kept,
    () => Promise.reject(kept),
    function* () {
      yield kept
    },
    () => createRequire(import.meta.url)('../../../dist/index.cjs').fault('refused'),
  ]
  startMocking(
    t,
    resolvers.map((resolver, at) => http.get(API + at, resolver)),
  )
  for (const at of [...resolvers.keys(), ...resolvers.keys()]) {
    await assert.rejects(fetch(API + at), ({ cause }) => cause.code === 'ECONNREFUSED')
  }
})

it('is journalled as failed', async (t) => {
  const server = startMocking(t, [http.get(`${API}:kind`, ({ params }) => fault(params.kind))])
  for (const kind of KINDS) await failureOf(clients.fetch, API + kind)
  assert.deepEqual(
    server.requests().map(({ outcome }) => outcome),
    KINDS.map(() => 'failed'),
  )
})

it('fails the whole of a GraphQL batch', async (t) => {
  startMocking(t, [
    graphql.query('A', () => HttpResponse.json({ data: {} })),
    graphql.query('B', () => fault('dns')),
  ])
  const body = JSON.stringify([{ query: 'query A { a }' }, { query: 'query B { b }' }])
  const call = fetch(API, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  await assert.rejects(call, ({ cause }) => cause.code === 'ENOTFOUND')
})

it('names the kinds when given another', () => {
  assert.throws(() => fault('ECONNRESET'), {
    code: 'ERR_STANDIN_INVALID_OPTION',
    message: /one of "refused", "reset", "timeout", "dns", "truncated", but got "ECONNRESET"/,
  })
})
