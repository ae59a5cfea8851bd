// What a user's test does, whichever runner and environment it is in. There is no configuration.
const nodeHttp = require('node:http')

const hasDom = typeof document !== 'undefined'
const realNextTick = process.nextTick
const savedFetch = globalThis.fetch
const API = 'https://api.test'

function xhr(method, url, body, prepare) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest()
    request.open(method, url)
    request.onload = () => resolve(request.responseText)
    request.onerror = () => reject(new Error('The XHR failed.'))
    prepare?.(request)
    request.send(body)
  })
}

function nodeRequest(url, body) {
  return new Promise((resolve, reject) => {
    const request = nodeHttp.request(url, { method: body ? 'POST' : 'GET' }, (response) => {
      let text = ''
      response.on('data', (chunk) => (text += chunk)).on('end', () => resolve(text))
    })
    request.on('error', reject).end(body)
  })
}

const textOf = async (pending) => (await pending).text()

module.exports = function checks({
  test,
  expect,
  beforeAll,
  afterEach,
  afterAll,
  clock,
  axios,
  standin,
  setupServer,
}) {
  const { bypass, delay, http, HttpResponse, passthrough } = standin
  const server = setupServer(
    http.get('*/user', () => HttpResponse.json({ name: 'Åsa' })),
    http.get('*/plain', () => new Response('plain')),
    http.post('*/echo', async ({ request }) => HttpResponse.json(await request.json())),
    http.post('*/form', async ({ request }) => {
      const file = (await request.formData()).get('file')
      return HttpResponse.json([file.name, file.type, await file.text()])
    }),
  )
  const clients = {
    fetch: (url, body) => textOf(fetch(url, body && { method: 'POST', body })),
    'node:http': (url, body) => nodeRequest(url.replace('https:', 'http:'), body),
    ...(hasDom && { XHR: (url, body) => xhr(body ? 'POST' : 'GET', url, body) }),
  }

  let real, realOrigin
  const reached = []
  beforeAll(async () => {
    real = nodeHttp.createServer((request, response) => {
      response
        .setHeader('access-control-allow-origin', '*')
        .setHeader('access-control-allow-headers', '*')
      if (request.method === 'OPTIONS') return response.end()
      reached.push(request.url)
      response.write('real ')
      request.pipe(response)
    })
    await new Promise((resolve) => real.listen(0, '127.0.0.1', resolve))
    realOrigin = `http://127.0.0.1:${real.address().port}`
    server.listen({ onUnhandledRequest: 'error' })
  })
  afterEach(async () => {
    // Vitest sets a fake `nextTick` aside while it reports, and puts it back a tick later.
    await new Promise((resolve) => realNextTick(resolve))
    clock.useRealTimers()
    clock.restoreAllMocks()
    server.resetHandlers()
    server.events.removeAllListeners()
    reached.length = 0
  })
  afterAll(() => {
    server.close()
    real.close()
    real.closeAllConnections()
  })

  for (const [name, send] of Object.entries(clients)) {
    const roundTrips = async () => {
      expect(await send(`${API}/user`)).toBe('{"name":"Åsa"}')
      expect(await send(`${API}/plain`)).toBe('plain')
      expect(await send(`${API}/echo`, '{"a":"é"}')).toBe('{"a":"é"}')
    }
    test(`${name} is mocked`, roundTrips)

    test(`${name} is passed through and refused, and seen once`, async () => {
      clock.spyOn(console, 'error').mockImplementation(() => {})
      let seen = 0
      server.events.on('request:start', () => seen++)
      server.use(http.post('*/open', passthrough))
      expect(await send(`${realOrigin}/open`, 'sent')).toBe('real sent')
      await expect(send(`${realOrigin}/shut`)).rejects.toBeDefined()
      expect([seen, reached.join()]).toEqual([2, '/open'])
    })

    test(`${name} keeps cookies`, async () => {
      server.use(
        http.get(
          '*/login',
          () => new HttpResponse(null, { headers: { 'set-cookie': `id=${name}; HttpOnly` } }),
        ),
        http.get('*/me', ({ cookies }) => HttpResponse.text(cookies.id)),
      )
      await send(`${API}/login`)
      expect(await send(`${API}/me`)).toBe(name)
    })

    // Node's own streams cannot run without the real `process.nextTick`, mocked or not.
    if (name === 'node:http' && clock.stopsNodeStreams) continue

    test(`${name} works while every timer is fake`, async () => {
      clock.fakeEverything()
      await roundTrips()
    })

    for (const timers of ['real', 'fake']) {
      test(`${name} is journalled, with ${timers} timers`, async () => {
        if (timers === 'fake') clock.fakeEverything()
        const waiting = server.waitForRequest('POST /echo', { body: { a: 'é' } })
        void send(`${API}/echo`, '{"a":"é"}')
        await send(`${API}/plain`)
        await server.idle()
        const { request, response } = await waiting
        expect([await request.json(), await response.json()]).toEqual([{ a: 'é' }, { a: 'é' }])
        expect(await server.requests('/plain')[0].response.text()).toBe('plain')
        expect(server.requests().map(({ outcome }) => outcome)).toEqual(['mocked', 'mocked'])
        await expect(server.waitForRequest('/echo', { timeout: 1 })).rejects.toMatchObject({
          code: 'ERR_STANDIN_TIMEOUT',
        })
      })
    }

    test(`${name} waits on a delay() that follows the fake clock`, async () => {
      clock.fakeEverything()
      const waiting = new Promise((resolve) => {
        server.use(
          http.get('*/slow', async () => {
            const waited = delay(3_600_000)
            resolve()
            await waited
            return HttpResponse.text('late')
          }),
        )
      })
      const pending = send(`${API}/slow`)
      await waiting
      clock.advanceTimersByTime(3_600_000)
      expect(await pending).toBe('late')
    })
  }

  test('a call of fetch that is not plain works again and again while every timer is fake', async () => {
    if (clock.stopsNodeStreams) clock.useFakeTimers()
    else clock.fakeEverything()
    for (let round = 0; round < 3; round++) {
      const request = new Request(`${API}/echo`, { method: 'POST', body: '{"a":1}' })
      expect(await (await fetch(request)).text()).toBe('{"a":1}')
    }
  })

  test('axios is mocked', async () => {
    expect((await axios.post(`${API}/echo`, { a: 1 })).data).toEqual({ a: 1 })
  })

  if (savedFetch) {
    test('a fetch saved before listen() is mocked', async () => {
      server.use(http.all('http://localhost:3000/saved', () => HttpResponse.text('saved')))
      expect(await textOf(savedFetch('http://localhost:3000/saved'))).toBe('saved')
    })
  }

  test('a real response can be patched', async () => {
    server.use(
      http.post('*/patch', async ({ request }) =>
        HttpResponse.text(`${await textOf(fetch(bypass(request)))}!`),
      ),
    )
    for (const send of Object.values(clients))
      expect(await send(`${realOrigin}/patch`, 'sent')).toBe('real sent!')
  })

  test("the response is the environment's Response, and streams", async () => {
    const start = (controller) => controller.enqueue(new TextEncoder().encode('first'))
    server.use(http.get('*/stream', () => new HttpResponse(new ReadableStream({ start }))))
    const response = await fetch(`${API}/stream`)
    expect(response).toBeInstanceOf(Response)
    expect(new TextDecoder().decode((await response.body.getReader().read()).value)).toBe('first')
  })

  test("the environment's File and FormData arrive whole", async () => {
    const form = new FormData()
    form.append('file', new File(['é'], 'a.txt', { type: 'text/plain' }))
    for (const name of hasDom ? ['fetch', 'XHR'] : ['fetch']) {
      expect(await clients[name](`${API}/form`, form)).toBe('["a.txt","text/plain","é"]')
    }
    const sent = server.requests('/form', { body: { file: { name: 'a.txt' } } })
    expect(sent.length).toBe(hasDom ? 2 : 1)
    for (const { request } of sent)
      expect(await (await request.formData()).get('file').text()).toBe('é')
    server.use(http.post('*/form', passthrough))
    expect(await clients.fetch(`${realOrigin}/form`, form)).toContain('filename="a.txt"')
  })

  test("a handler can answer with the environment's Blob", async () => {
    server.use(http.get('*/blob', () => new Response(new Blob(['é']))))
    for (const send of Object.values(clients)) expect(await send(`${API}/blob`)).toBe('é')
  })

  const aborted = {
    'in the options': (url, signal) => fetch(url, { signal }),
    'in a Request': (url, signal) => fetch(new Request(url, { signal })),
  }
  for (const [where, send] of Object.entries(aborted)) {
    test(`the environment's AbortSignal reaches the handler, ${where}`, async () => {
      const aborter = new AbortController()
      const heard = new Promise((resolve) => {
        server.use(
          http.get('*/hang', ({ request }) => {
            request.signal.addEventListener('abort', resolve)
            aborter.abort()
            return delay('infinite')
          }),
        )
      })
      await expect(send(`${API}/hang`, aborter.signal)).rejects.toMatchObject({
        name: 'AbortError',
      })
      await heard
    })
  }

  if (!hasDom) return

  test('verify() knows of a synchronous XHR that was refused', () => {
    clock.spyOn(console, 'error').mockImplementation(() => {})
    const request = new XMLHttpRequest()
    request.open('GET', `${API}/user`, false)
    expect(() => request.send()).toThrow(/was refused/)
    expect(() => server.verify()).toThrow(/GET https:\/\/api.test\/user was refused/)
  })

  test('relative URLs resolve against the page', async () => {
    server.use(http.get('/api/:id', ({ params }) => HttpResponse.text(params.id)))
    expect(await clients.fetch('/api/1')).toBe('1')
    expect(await clients.XHR('api/2')).toBe('2')
    expect(await textOf(fetch(new Request('/api/3')))).toBe('3')
  })

  test('cookies go both ways through document.cookie, bar HttpOnly ones', async () => {
    const headers = [
      ['set-cookie', 'open=1'],
      ['set-cookie', 'hidden=2; HttpOnly'],
    ]
    server.use(
      http.get('/login', () => new HttpResponse(null, { headers })),
      http.get('/me', ({ cookies }) => HttpResponse.json(cookies)),
    )
    await fetch('/login')
    expect(document.cookie).toBe('open=1')
    document.cookie = 'own=3'
    expect(await (await fetch('/me')).json()).toEqual({ open: '1', hidden: '2', own: '3' })
    document.cookie = 'open=; Path=/; Expires=Thu, 01 Jan 1970 00:00:01 GMT'
    expect(await (await fetch('/me')).json()).toEqual({ hidden: '2', own: '3' })
  })

  test('XHR reports upload and download progress', async () => {
    const last = {}
    await xhr('POST', `${API}/echo`, '"12345678"', (request) => {
      request.upload.addEventListener(
        'progress',
        ({ loaded, total }) => (last.up = [loaded, total]),
      )
      request.addEventListener('progress', ({ loaded, total }) => (last.down = [loaded, total]))
    })
    expect(last).toEqual({ up: [10, 10], down: [10, 10] })
  })
}
