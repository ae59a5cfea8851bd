import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import nodeHttp from 'node:http'
import { it } from 'node:test'
import { setImmediate as turn } from 'node:timers/promises'
import { promisify } from 'node:util'
import { delay, graphql, http, HttpResponse, state } from 'standin'
import { deferred, startMocking } from '../../support/mocking.js'

const named = http.get('https://api.test/:name', ({ params }) => HttpResponse.text(params.name))

/** Gives the answer, or else the status or the kind of failure. */
const load = (name) =>
  fetch(`https://api.test/${name}`).then(
    (response) => (response.ok ? response.text() : `${name}:${response.status}`),
    () => `${name}:lost`,
  )

async function loadAll(...names) {
  const answers = []
  await Promise.all(names.map(async (name) => answers.push(await load(name))))
  return answers.join(' ')
}

async function outcomesOf(mock, test, options) {
  const outcomes = []
  const result = await mock.explore(async (run) => outcomes.push(await test(run)), options)
  assert.equal(result.runs, outcomes.length)
  return { outcomes, complete: result.complete }
}

it('answers overlapping requests in each order, with each fault, exactly once', async (t) => {
  const mock = startMocking(t, [named])
  const { outcomes, complete } = await outcomesOf(mock, () => loadAll('a', 'b', 'c'))
  // 3! orders, each with no fault or with one of 2 faults on one of 3 requests.
  assert.deepEqual([outcomes.length, new Set(outcomes).size, complete], [42, 42, true])
  assert.equal(outcomes[0], 'a b c')
  const all = await outcomesOf(mock, () => loadAll('a', 'b'), { maxFaults: 2, faults: [503] })
  assert.deepEqual([all.outcomes.length, new Set(all.outcomes).size], [8, 8])
  assert.deepEqual(mock.requests(), [])
})

it('takes faults, orders and only', async (t) => {
  const mock = startMocking(t, [named])
  const explore = async (options) =>
    (await outcomesOf(mock, () => loadAll('a', 'b'), options)).outcomes
  assert.deepEqual(await explore({ faults: false }), ['a b', 'b a'])
  assert.deepEqual(await explore({ orders: false, faults: ['dns'] }), [
    'a b',
    'a:lost b',
    'a b:lost',
  ])
  assert.deepEqual(await explore({ only: '/b', faults: [429] }), ['a b', 'a b:429'])
})

it('explores a retry in turn, and lists the faults of a run', async (t) => {
  const mock = startMocking(t, [named])
  const retry = async (run) => {
    const first = await load('a')
    const all = first === 'a' ? first : `${first} ${await load('a')}`
    return `${all} | ${run.faults.map(({ request, fault }) => `${request.method} ${fault}`)}`
  }
  const { outcomes } = await outcomesOf(mock, retry, { faults: [500], maxFaults: 2 })
  assert.deepEqual(outcomes, ['a | ', 'a:500 a | GET 500', 'a:500 a:500 | GET 500,GET 500'])
})

it('samples a large space by its seed, the simplest first', async (t) => {
  const mock = startMocking(t, [named])
  const sample = (seed) => outcomesOf(mock, () => loadAll(...'abcd'), { maxRuns: 25, seed })
  const [one, again, other] = [await sample(1), await sample(1), await sample(2)]
  assert.deepEqual([one.outcomes.length, one.complete, again], [25, false, one])
  // The plain run, 6 single changes of order and 8 single faults.
  assert.deepEqual(other.outcomes.slice(0, 15), one.outcomes.slice(0, 15))
  assert.notDeepEqual(other.outcomes, one.outcomes)
})

it('tells the simplest failure as a story, with its cause and a replay', async (t) => {
  const mock = startMocking(t, [named])
  const seen = []
  const test = async () => {
    seen.push(await loadAll('a', 'b', 'c'))
    assert.doesNotMatch(seen.at(-1), /c .*a:lost/)
  }
  const error = await mock.explore(test).catch((thrown) => thrown)
  assert.match(
    error.message,
    /when GET \/c was answered before GET \/a and GET \/b, and GET \/a had its connection reset\./,
  )
  assert.deepEqual([error.code, error.cause.code], ['ERR_STANDIN_EXPLORATION', 'ERR_ASSERTION'])
  seen.length = 0
  await assert.rejects(mock.explore(test, { replay: error.replay }), { message: error.message })
  assert.deepEqual(seen, ['c a:lost b'])
  await assert.rejects(
    mock.explore(() => load('other'), { replay: error.replay }),
    /replay does not fit/,
  )
})

it('shrinks a failure that a sample finds with needless departures', async (t) => {
  const mock = startMocking(t, [named])
  let runs = 0
  // It starts to fail only once the single departures have all been run.
  const test = async () => {
    const answers = await loadAll('a', 'b')
    if (++runs > 4) assert.doesNotMatch(answers, /a:500/)
  }
  await assert.rejects(mock.explore(test, { faults: [500] }), /fails when GET \/a got a 500\./)
})

it('gives each run a fresh copy of the test’s handlers and state, and fails a run for a miss', async (t) => {
  const count = state(() => 0)
  const mock = startMocking(t, [])
  mock.use(http.get('*/count', () => HttpResponse.text(String(++count.value)), { once: true }))
  count.value = 10
  const { outcomes } = await outcomesOf(mock, async () => `${await loadAll('count')}`, {
    faults: false,
  })
  assert.deepEqual([outcomes, count.value], [['11'], 10])
  const reportsErrors = async () => (await load('count')) === '11' || load('log')
  await assert.rejects(
    mock.explore(reportsErrors),
    /GET \/count got a 500[^]*No handler matched GET \S+log/,
  )
})

it('tells GraphQL operations apart', async (t) => {
  const mock = startMocking(t, [graphql.operation(() => HttpResponse.json({ data: {} }))])
  const headers = { 'content-type': 'application/json' }
  const ask = (name) =>
    fetch('https://api.test/graphql', {
      method: 'POST',
      headers,
      body: JSON.stringify({ query: `query ${name} { id }` }),
    })
  const test = async () => assert.ok((await Promise.all([ask('User'), ask('Cart')]))[1].ok)
  await assert.rejects(mock.explore(test, { faults: [500] }), /POST \/graphql \(Cart\) got a 500/)
})

it('works under fake timers, and waits for no delay() and no request of a resolver', async (t) => {
  const slow = http.get(
    '*/slow',
    async () => (await delay(60_000), HttpResponse.text(await load('inner'))),
  )
  const mock = startMocking(t, [slow, named])
  t.mock.timers.enable()
  const { outcomes } = await outcomesOf(mock, () => loadAll('slow', 'b'), { faults: false })
  assert.deepEqual(outcomes, ['inner b', 'b inner'])
})

it('explores a shared process, and leaves the timers as they were', async (t) => {
  const mock = startMocking(t, [named])
  const [shared, timer] = [await mock.share(), setTimeout]
  const script = `fetch('https://api.test/a').then((it) => process.stdout.write(String(it.status)))`
  const test = async () =>
    (await promisify(execFile)(process.execPath, ['-e', script], shared)).stdout
  assert.deepEqual((await outcomesOf(mock, test, { faults: [503] })).outcomes, ['200', '503'])
  assert.equal(setTimeout, timer)
})

it('says so when the test cannot be explored', async (t) => {
  const mock = startMocking(t, [named])
  await assert.rejects(
    mock.explore(() => load(Math.random())),
    {
      code: 'ERR_STANDIN_UNREPEATABLE',
      message:
        /different requests on the same schedule[^]*did not get to answer GET \/0\.\d+\. It made:\n {2}GET \/0/,
    },
  )
  await assert.rejects(
    mock.explore(() => {}),
    /nothing to explore/,
  )
  await assert.rejects(
    mock.explore(() => assert.fail('No.')),
    /on its plain run[^]*No\./,
  )
  await assert.rejects(
    mock.explore(() => mock.explore(() => {})),
    /while another was running/,
  )
  for (const options of [
    { faults: [200] },
    { faults: ['500'] },
    { maxRuns: 0 },
    { replay: 'x' },
    { order: false },
  ]) {
    await assert.rejects(
      mock.explore(() => load('a'), options),
      { code: 'ERR_STANDIN_INVALID_OPTION' },
    )
  }
})

it('refuses a test that ends without waiting for any request', async (t) => {
  const mock = startMocking(t, [named])
  const forgetful = async () => {
    void load('a')
    await new Promise((resolve) => setImmediate(resolve))
  }
  await assert.rejects(mock.explore(forgetful), /nothing to explore.*waited for no request/)
})

it('refuses an order whose overtaken request is not made', async (t) => {
  const mock = startMocking(t, [named])
  const inOrder = async () => assert.equal(await loadAll('a', 'b'), 'a b')
  const { replay } = await mock.explore(inOrder, { faults: false }).catch((error) => error)
  await assert.rejects(
    mock.explore(() => loadAll('c', 'b'), { replay }),
    /The replay does not fit/,
  )

  let runs = 0
  const caching = () => (runs++ === 0 ? loadAll('a', 'b') : loadAll('b'))
  await assert.rejects(mock.explore(caching, { faults: false }), /different requests[^]*GET \/a/)
})

it('refuses a replay whose status is no failure', async (t) => {
  const mock = startMocking(t, [named])
  await assert.rejects(
    mock.explore(() => load('a'), { replay: 'v1 abc=099' }),
    /Copy it whole/,
  )
})

it('goes on exploring after a reset in the callback', async (t) => {
  const mock = startMocking(t, [named])
  const { outcomes } = await outcomesOf(mock, async () => {
    mock.reset()
    const first = await load('a')
    mock.resetHandlers()
    return `${first} ${await load('b')}`
  })
  assert.deepEqual(outcomes, ['a b', 'a:500 b', 'a:lost b', 'a b:500', 'a b:lost'])
})

it('says so when a test fails before its request has an answer', async (t) => {
  const mock = startMocking(t, [named])
  const hasty = async () => (void load('a'), await turn(), assert.fail('No answer.'))
  await assert.rejects(mock.explore(hasty), /GET \/a had no answer yet.*await idle\(\)/)
})

it('stops when its test ends, and tells in which run it was stuck', async (t) => {
  const mock = startMocking(t, [named])
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  const stuck = deferred()
  const hangs = async () => (await load('a')) === 'a' || (stuck.resolve(), new Promise(() => {}))
  const exploring = mock.explore(hangs)
  await stuck
  mock.resetHandlers()
  await assert.rejects(exploring, { code: 'ERR_STANDIN_RESET' })
  assert.match(warnings.calls[0].arguments[0], /run 2, when GET \/a got a 500[^]*replay: 'v1 /)
})

it('warns of a retry that comes after its run', async (t) => {
  const mock = startMocking(t, [named])
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  const backOff = deferred()
  const retries = []
  await mock.explore(
    async () => {
      retries.push(load('a').then((it) => backOff.then(() => load(it === 'a' ? 'next' : 'a'))))
      await mock.idle()
    },
    { faults: [500] },
  )
  backOff.resolve()
  assert.deepEqual(await Promise.all(retries), ['next', 'a'])
  assert.equal(warnings.callCount(), 1)
  assert.match(warnings.calls[0].arguments[0], /GET \S+\/a was tried again after its run/)
})

it('lets a resolver poll, and a stream go on for ever, with delay()', async (t) => {
  const isReady = state(() => false)
  let beats = 0
  const poll = http.get('*/poll', async () => {
    setImmediate(() => (isReady.value = true))
    while (!isReady.value) await delay(60_000)
    async function start(stream) {
      while (beats < 100) await delay(60_000).then(() => stream.enqueue(Uint8Array.of(++beats)))
    }
    return new HttpResponse(new ReadableStream({ start: (stream) => void start(stream) }))
  })
  const mock = startMocking(t, [poll])
  const test = async () => {
    await fetch('https://api.test/poll')
    await mock.idle()
  }
  await mock.explore(test, { faults: false })
  // Only the wait that began before the answer is skipped.
  assert.equal(beats, 1)
})

it('explores node:http clients, in tests that run side by side', async (t) => {
  const mock = startMocking(t, [http.get('*/:name', named.resolver)])
  const get = (name) =>
    new Promise((resolve) =>
      nodeHttp
        .get(`http://api.test/${name}`, (it) => resolve(`${name}:${it.resume().statusCode}`))
        .on('error', () => resolve(`${name}:lost`)),
    )
  const explore = mock.boundary(async (name) => (await outcomesOf(mock, () => get(name))).outcomes)
  assert.deepEqual(await Promise.all([explore('a'), explore('b')]), [
    ['a:200', 'a:500', 'a:lost'],
    ['b:200', 'b:500', 'b:lost'],
  ])
})

it('gives back the real setImmediate when the fake clock of node:test ends', (t) => {
  const real = setImmediate
  const mock = startMocking(t)
  t.mock.timers.enable()
  assert.notEqual(setImmediate, real)
  t.mock.timers.reset()
  assert.equal(setImmediate, real)
  mock.close()
  assert.equal(setImmediate, real)
})
