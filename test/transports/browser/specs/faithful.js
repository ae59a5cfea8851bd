import assert from 'node:assert/strict'
import { startRealServer } from '../../../support/real-server.js'
import { html } from '../support/site.js'

/** Another origin, which records what it is sent. */
async function startRecorder(t) {
  const seen = []
  const server = await startRealServer(async (request) => {
    const { method, url, headers } = request
    // Browsers set these by who fetches, and a worker has no say in them.
    const sent = [...headers].filter(([name]) => !/^(priority$|sec-ch-ua)/.test(name))
    seen.push({ method, url, headers: Object.fromEntries(sent), body: await request.text() })
    return new Response('data: real\n\n', {
      headers: {
        'access-control-allow-origin': '*',
        'access-control-allow-headers': '*',
        'access-control-allow-methods': '*',
        'access-control-max-age': '0',
        'cache-control': 'no-store',
        'content-type': url.endsWith('/events') ? 'text/event-stream' : 'text/plain',
      },
    })
  })
  t.after(server.close)
  return { origin: server.origin, seen }
}

async function upload(path) {
  const events = []
  const xhr = new XMLHttpRequest()
  for (const type of ['loadstart', 'progress', 'load', 'loadend']) {
    xhr.upload.addEventListener(type, ({ loaded, total, isTrusted }) =>
      events.push({ type, loaded, total, isTrusted }),
    )
  }
  xhr.open('POST', path)
  xhr.send(new Uint8Array(1_000_000))
  await new Promise((resolve) => (xhr.onloadend = resolve))
  const progress = events.filter(({ type }) => type === 'progress')
  const order = events
    .map(({ type }) => type)
    .join(' ')
    .replace(/( progress)+/, ' progress')
  return { order, progress, answer: xhr.responseText }
}

export function faithful({ it }) {
  it('a request that passes through is the same as with no library', async ({ open, t }) => {
    const { origin, seen } = await startRecorder(t)
    const tab = await open()
    const send = async (origin) => {
      await text(`${origin}/plain`)
      await text(`${origin}/abortable`, { signal: new AbortController().signal })
      await text(`${origin}/preflighted`, { method: 'PUT', headers: { 'x-a': '1' }, body: 'b' })
      await xhrText(`${origin}/xhr`, { method: 'POST', body: 'simple' })
      await fetch(`${origin}/opaque`, { mode: 'no-cors' })
      const source = new EventSource(`${origin}/events`)
      await new Promise((resolve) => (source.onmessage = resolve))
      source.close()
    }
    await tab.evaluate(send, origin)
    const without = seen.splice(0)
    await tab.evaluate(() => startAs('mock', { onUnhandledRequest: 'bypass' }))
    await tab.evaluate(send, origin)
    assert.equal(without.length, 7)
    assert.deepEqual(seen, without)
  })

  it("bypass() leaves no mark, and a handler's header edits are forwarded", async ({ open, t }) => {
    const { origin, seen } = await startRecorder(t)
    const answer = await (
      await open()
    ).evaluate(async (origin) => {
      await setupWorker(
        http.post(`${origin}/patched`, async ({ request }) =>
          HttpResponse.text(`${(await text(bypass(request))).trim()} and more`),
        ),
        http.get(`${origin}/edited`, ({ request }) => {
          request.headers.set('accept-language', 'eo')
          return passthrough()
        }),
      ).start()
      const answer = await text(`${origin}/patched`, { method: 'POST', body: 'sent' })
      await text(`${origin}/edited`)
      return answer
    }, origin)
    assert.equal(answer, 'data: real and more')
    assert.deepEqual(
      seen.map(({ method }) => method),
      ['POST', 'GET'],
    )
    assert.deepEqual([seen[0].headers.accept, seen[0].body], ['*/*', 'sent'])
    assert.equal(seen[1].headers['accept-language'], 'eo')
  })

  it('bypass() leaves no mark on a request that `only` leaves out', async ({ open, t }) => {
    const { origin, seen } = await startRecorder(t)
    await (
      await open()
    ).evaluate(async (origin) => {
      await startAs('mock', { only: ['/api/who'] })
      await text(bypass(`${origin}/elsewhere`))
    }, origin)
    assert.deepEqual(
      seen.map(({ headers }) => headers.accept),
      ['*/*'],
    )
  })

  it('listeners get mocked and real responses, and a beacon is seen once', async ({ open }) => {
    const events = await (
      await open()
    ).evaluate(async () => {
      const beacon = Promise.withResolvers()
      await startAs('mock', { onUnhandledRequest: 'bypass' })
      const events = []
      for (const name of ['response:mocked', 'response:bypass']) {
        worker.events.on(name, ({ request, response }) => {
          events.push(Promise.all([name, request.text(), response.text()]))
          if (request.method === 'POST') beacon.resolve()
        })
      }
      await text('/api/who')
      await text('/api/other')
      navigator.sendBeacon('/api/beacon', 'bye')
      await beacon.promise
      return Promise.all(events)
    })
    assert.deepEqual(events, [
      ['response:mocked', '', 'mock'],
      ['response:bypass', '', 'real'],
      ['response:bypass', 'bye', 'real'],
    ])
  })

  async function abortOneOfTwo({ atOnce }) {
    const signals = []
    let arrival = Promise.withResolvers()
    const gate = Promise.withResolvers()
    const resolver = async ({ request }) => {
      if (signals.push(request.signal) === 2 || !atOnce) arrival.resolve()
      await gate.promise
      return HttpResponse.text('mock')
    }
    await setupWorker(http.get('/api/slow', resolver)).start()
    const aborter = new AbortController()
    const aborted = failureOf(xhrText('/api/slow', { signal: aborter.signal }))
    if (!atOnce) await arrival.promise.then(() => (arrival = Promise.withResolvers()))
    const kept = text('/api/slow', { cache: 'no-store' })
    await arrival.promise
    aborter.abort()
    gate.resolve()
    return [(await aborted).message, await kept, signals.map((signal) => signal.aborted)]
  }

  it('of two identical requests, the aborted one is aborted', async ({ open }) => {
    const result = await (await open()).evaluate(abortOneOfTwo, { atOnce: false })
    assert.deepEqual(result, ['abort', 'mock', [true, false]])
  })

  it('two that are made at once cannot be told apart, so neither handler is told', async ({
    open,
  }) => {
    const result = await (await open()).evaluate(abortOneOfTwo, { atOnce: true })
    assert.deepEqual(result, ['abort', 'mock', [false, false]])
  })

  it('a mocked XHR upload reports its progress in steps', async ({ open }) => {
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    const { order, progress, answer } = await tab.evaluate(upload, '/api/who')
    assert.deepEqual([order, answer], ['loadstart progress load loadend', 'mock'])
    assert.ok(progress.length > 5)
    assert.ok(progress.every(({ loaded }, at) => loaded > (progress[at - 1]?.loaded ?? 0)))
    assert.deepEqual(progress.at(-1), {
      type: 'progress',
      loaded: 1e6,
      total: 1e6,
      isTrusted: false,
    })
  })

  it('a real XHR upload reports its end, and nothing before it', async ({ open }) => {
    const tab = await open()
    await tab.evaluate(() => startAs('mock'))
    assert.deepEqual(await tab.evaluate(upload, '/api/real'), {
      order: 'loadstart progress load loadend',
      progress: [{ type: 'progress', loaded: 1e6, total: 1e6, isTrusted: false }],
      answer: 'real',
    })
  })

  it("an upload that `only` leaves out keeps the browser's own events", async ({ open }) => {
    const tab = await open()
    const without = await tab.evaluate(upload, '/api/real')
    await tab.evaluate(() => startAs('mock', { only: ['/api/who'] }))
    const { order, progress } = await tab.evaluate(upload, '/api/real')
    assert.deepEqual([order, progress.at(-1)], [without.order, without.progress.at(-1)])
    assert.ok(progress.every(({ isTrusted }) => isTrusted))
  })

  const startWithForm = async (options) => {
    await setupWorker(
      http.post('/api/login', async ({ request }) => {
        const name = (await request.formData()).get('name')
        return HttpResponse.redirect(`/api/welcome?name=${name}&mode=${request.mode}`, 303)
      }),
      http.get('/api/welcome', () => new Response('welcome')),
    ).start(options)
  }
  const submit = () => {
    document.body.innerHTML =
      '<form method="post" action="/api/login"><input name="name" value="Ada">'
    setTimeout(() => document.forms[0].submit())
  }
  const landing = () => [location.search, document.body.textContent]

  it('a form post and its redirect are mocked, once asked for', async ({ site, open }) => {
    const tab = await open()
    await tab.evaluate(startWithForm, { navigations: true })
    await tab.navigateBy(submit)
    assert.deepEqual(await tab.evaluate(landing), ['?name=Ada&mode=navigate', 'welcome'])
    assert.deepEqual(site.apiRequests(), [])
  })

  it("navigations are otherwise left alone, as are another tab's", async ({ open }) => {
    const [asking, plain] = [await open('/asking/'), await open()]
    await asking.evaluate(startWithForm, { navigations: true })
    await plain.evaluate(startWithForm, {})
    await plain.navigateBy(submit)
    assert.deepEqual(await plain.evaluate(landing), ['', 'real'])
  })

  it("a frame's document can be mocked, and other pages load as ever", async ({ site, open }) => {
    site.routes['/next'] = () => html('next page')
    const tab = await open()
    const framed = await tab.evaluate(async () => {
      await startAs('mock', { navigations: true, onUnhandledRequest: 'error' })
      return (await load('iframe', { src: '/api/who' })).contentDocument.body.textContent
    })
    await tab.navigateBy(() => void setTimeout(() => location.assign('/next')))
    assert.deepEqual([framed, await tab.evaluate(landing)], ['mock', ['', 'next page']])
  })
}
