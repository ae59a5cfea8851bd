import assert from 'node:assert/strict'
import { testsInChromium } from '../../support/mocked-page.js'

const test = testsInChromium()

test('conditions and the journal, for fetch, XHR and a form', async (page) => {
  const seen = await page.evaluate(async () => {
    worker.use(
      http.post('/api/users', () => new Response('admin'), {
        body: { role: 'admin' },
        name: 'admin',
      }),
      http.post('/api/users', () => HttpResponse.text('other')),
    )
    const form = new FormData()
    form.set('role', 'admin')
    const post = (body) => ({ method: 'POST', body })
    const answers = [
      await text('/api/users', post('{"role":"admin"}')),
      await xhrText('/api/users', post('{"role":"guest"}')),
      await text('/api/users', post(form)),
    ]
    const [{ request, response }] = worker.requests('admin')
    return {
      answers,
      counts: ['admin', 'guest'].map(
        (role) => worker.requests('POST /api/users', { body: { role } }).length,
      ),
      bodies: [
        await request.json(),
        await request.json(),
        await response.text(),
        await response.text(),
      ],
    }
  })
  assert.deepEqual(seen, {
    answers: ['admin', 'other', 'admin'],
    counts: [2, 1],
    bodies: [{ role: 'admin' }, { role: 'admin' }, 'admin', 'admin'],
  })
})

test('waitForRequest() sees a real response, and idle() calls on their way to the worker', async (page) => {
  const seen = await page.evaluate(async () => {
    worker.use(
      http.get('/', passthrough),
      http.get('/api/:n', () => HttpResponse.text('')),
    )
    void text('/')
    const { outcome, response } = await worker.waitForRequest('GET /')
    void Promise.all([text('/api/1'), xhrText('/api/2'), text('/api/3')])
    await worker.idle()
    const outcomes = worker.requests('/api/:n').map((entry) => entry.outcome)
    const isSame = (await response.text()) === (await text('/'))
    return [outcome, response.status, isSame, outcomes]
  })
  assert.deepEqual(seen, ['passthrough', 200, true, ['mocked', 'mocked', 'mocked']])
})

test('idle() waits for a chain of calls', async (page) => {
  const counts = await page.evaluate(async () => {
    worker.use(http.all('/api/:n', () => HttpResponse.text('x'.repeat(500_000))))
    const counts = []
    for (let round = 0; round < 10; round++) {
      void text('/api/1')
        .then(() => xhrText('/api/2', { method: 'POST', body: 'a' }))
        .then(() => text('/api/3'))
      await worker.idle()
      counts.push(worker.requests('/api/:n').length)
    }
    return counts
  })
  assert.deepEqual(counts, [3, 6, 9, 12, 15, 18, 21, 24, 27, 30])
})

test('verify() throws for a miss that the page swallowed', async (page) => {
  const verifying = page.evaluate(async () => {
    await fetch('/api/missing').catch(() => {})
    worker.verify()
  })
  await assert.rejects(verifying, /No handler matched GET .*\/api\/missing/)
})

test('reset() aborts a pending request, and clears cookies and the scenario', async (page) => {
  const seen = await page.evaluate(async () => {
    let onArrival
    const arrived = new Promise((resolve) => (onArrival = resolve))
    const headers = { 'set-cookie': 'id=1; Path=/' }
    worker.scenarios({
      slow: [
        http.get('/api/login', () => new HttpResponse(null, { headers })),
        http.get('/api/slow', ({ request }) => (onArrival(request.signal), delay('infinite'))),
      ],
    })
    worker.scenario('slow')
    await text('/api/login')
    const cookie = document.cookie
    const pending = fetch('/api/slow').catch(() => 'failed')
    const signal = await arrived
    worker.reset()
    worker.use(http.get('/api/me', ({ cookies }) => HttpResponse.json(cookies)))
    return [
      cookie,
      await pending,
      signal.aborted,
      document.cookie,
      await text('/api/me'),
      worker.scenario(),
    ]
  })
  assert.deepEqual(seen, ['id=1', 'failed', true, '', '{}', undefined])
})
