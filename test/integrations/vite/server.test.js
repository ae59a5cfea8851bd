// runIn: 'server', in a small framework that renders its own HTML. The real ones have a suite of their own.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import nodeHttp from 'node:http'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import * as vite8 from 'vite'
import * as vite5 from 'vite5'
import * as vite6 from 'vite6'
import { standin } from '../../../dist/vite.mjs'
import { launchChromium } from '../../support/browsers.js'
import { createCertificate } from '../../support/certificate.js'
import { eventually } from '../../support/full-stack.js'
import { untilEnd } from '../../support/mocking.js'
import { listen, startRealServer } from '../../support/real-server.js'
import { createProject } from './project.js'

const browser = await launchChromium({
  args: ['--ignore-certificate-errors', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
})
after(() => browser.close())

const IMPORTS = `import { bypass, fault, http, HttpResponse, passthrough, sse, ws } from 'standin'`
const moduleOf = (handlers, rest = '') =>
  `${IMPORTS}\nexport const handlers = [${handlers}]\n${rest}`
const USER = `http.get('https://api.test/user', () => HttpResponse.text('Ada'))`

/** Renders `/` with `render`, and echoes any other request. */
const framework = (render) => ({
  name: 'framework',
  config: () => ({ appType: 'custom' }),
  configureServer: (server) => () =>
    server.middlewares.use(async (request, response) => {
      if (request.url === '/') return render(request, response)
      const body = Buffer.concat(await request.toArray()).toString()
      const marks = request.rawHeaders.filter((text) => /standin|passthrough/.test(text))
      response.end(`app: ${request.method} ${request.url} ${body}${marks}`.trim())
    }),
})

const HEAD = '<!doctype html><html><head><link rel="icon" href="data:,">'
const showing = (body) => (_, response) =>
  response.writeHead(200, { 'content-type': 'text/html' }).end(`${HEAD}</head><body>${body}`)

async function start(t, source, { render = showing(''), vite = vite8, files, ...more } = {}) {
  const project = createProject({ 'src/mocks.ts': source, ...files })
  rmSync(join(project.root, 'index.html'))
  const printed = []
  for (const level of ['info', 'warn', 'error'])
    t.mock.method(console, level, (...words) => printed.push(words.join(' ')))
  const server = await vite.createServer({
    root: project.root,
    configFile: false,
    customLogger: { ...vite.createLogger('silent'), warn: (text) => printed.push(text) },
    plugins: [framework(render), standin({ handlers: 'src/mocks', ...more.options }), more.plugin],
    server: { host: '127.0.0.1', port: 0, ...more.server },
    optimizeDeps: { noDiscovery: true },
  })
  t.after(() => server.close())
  await server.listen()
  const origin = server.resolvedUrls.local[0].slice(0, -1)
  const open = async () => {
    const context = await browser.newContext()
    t.after(() => context.close())
    const page = await context.newPage()
    await page.goto(origin)
    return page
  }
  const control = async (path) => (await fetch(`${origin}/__standin/${path}`)).json()
  return { ...project, server, origin, printed, open, control }
}

const textIn = (page, url, init) =>
  page.evaluate(async (args) => (await fetch(...args)).text(), [url, init])
const textOf = async (url, init) => (await fetch(url, init)).text()

/** `fetch` would not let a test choose these headers. */
async function send(origin, path, headers, method = 'GET') {
  const request = nodeHttp.request(origin + path, { method, headers, agent: false }).end()
  const [response] = await Promise.race([once(request, 'response'), once(request, 'upgrade')])
  const text = response.statusCode === 101 ? '' : String(Buffer.concat(await response.toArray()))
  response.socket?.destroy()
  return { status: response.statusCode, text }
}

for (const vite of [vite8, vite6, vite5]) {
  test(`Vite ${vite.version}: both sides are mocked, and follow an edit of an import`, async (t) => {
    const source = moduleOf(
      `http.get('https://api.test/user', () => HttpResponse.text(name))`,
      `import { name } from './name'`,
    )
    const app = await start(t, source, {
      vite,
      files: { 'src/name.ts': `export const name = 'Ada'` },
    })
    const page = await app.open()
    const both = () =>
      Promise.all([textOf('https://api.test/user'), textIn(page, 'https://api.test/user')])
    assert.deepEqual(await both(), ['Ada', 'Ada'])
    app.write('src/name.ts', `export const name = 'Grace'`)
    await eventually(async () => assert.deepEqual(await both(), ['Grace', 'Grace']))

    rmSync(join(app.root, 'src/name.ts'))
    await eventually(() => assert.match(app.printed.join(), /last good handlers stay\.\n.*name/))
    assert.equal(await textOf('https://api.test/user'), 'Grace')
    app.write('src/name.ts', `export const name = 'Joan'`)
    await eventually(async () => assert.equal(await textOf('https://api.test/user'), 'Joan'))
  })
}

describe('a page’s requests to other origins', () => {
  test('are mocked from the first script on, images and EventSource too', async (t) => {
    const handlers = `
      sse('https://api.test/news', ({ client }) => client.send({ data: 'extra' })),
      http.get('https://api.test/dot', () => new HttpResponse('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>', { headers: { 'content-type': 'image/svg+xml' } }))`
    const render = showing(`<script>
      const image = Object.assign(new Image(), { src: 'https://api.test/dot' })
      const news = new Promise((resolve) => (new EventSource('https://api.test/news').onmessage = resolve))
      window.first = Promise.all([image.decode().then(() => image.width), news.then(({ data }) => data)])
    </script>`)
    const page = await (await start(t, moduleOf(handlers), { render })).open()
    assert.deepEqual(await page.evaluate(() => window.first), [7, 'extra'])
  })

  for (const transport of ['worker', 'page']) {
    test(`stream, upload, fail and abort, by the ${transport}`, async (t) => {
      const handlers = `
        http.post('https://api.test/echo', ({ request }) => new HttpResponse(request.body)),
        http.get('https://api.test/down', () => fault('reset')),
        http.get('https://api.test/endless', ({ request }) => new HttpResponse(new ReadableStream({
          start: (stream) => stream.enqueue(new TextEncoder().encode('first')),
          cancel: () => void cancelled++,
        }))),
        http.get('https://api.test/cancelled', () => HttpResponse.json(cancelled))`
      const rest = `let cancelled = 0; export const startOptions = { transport: '${transport}' }`
      const page = await (await start(t, moduleOf(handlers, rest))).open()
      const seen = await page.evaluate(async () => {
        const body = new Uint8Array(3_000_000).fill(7)
        const echo = await (await fetch('https://api.test/echo', { method: 'POST', body })).bytes()
        const aborter = new AbortController()
        // More than a browser has connections for.
        const streams = await Promise.all(
          Array.from({ length: 10 }, () => fetch('https://api.test/endless', aborter)),
        )
        const { value } = await streams[9].body.getReader().read()
        const own = await (await fetch('/own')).text()
        aborter.abort()
        const failure = await fetch('https://api.test/down').catch(({ name }) => name)
        return [echo.length, echo.at(-1), new TextDecoder().decode(value), own, failure]
      })
      assert.deepEqual(seen, [3_000_000, 7, 'first', 'app: GET /own', 'TypeError'])
      await eventually(async () => assert.equal(await textOf('https://api.test/cancelled'), '10'))
    })
  }

  test('go to the real server from the page when they pass, and a miss is reported', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(({ headers }) => {
        const client = headers.get('user-agent').split('/')[0]
        return new Response(client, { headers: { 'access-control-allow-origin': '*' } })
      }),
    )
    const app = await start(t, moduleOf(USER))
    assert.equal(await textIn(await app.open(), `${real.origin}/who`), 'Mozilla')
    assert.match(app.printed.join('\n'), /GET http:\S+\/who.*real network/)
    await eventually(async () => {
      const [{ side, outcome, status }] = await app.control('requests')
      assert.deepEqual([side, outcome, status], ['browser', 'unhandled', 200])
    })
  })

  test('share their cookies with the server’s, and with the browser on the same host', async (t) => {
    const handlers = `
      http.post('*/sign-in', () => new HttpResponse(null, { headers: { 'set-cookie': 'session=1; Path=/; HttpOnly' } })),
      http.get('*/me', ({ cookies }) => HttpResponse.text(cookies.session ?? 'nobody'))`
    const app = await start(t, moduleOf(handlers))
    const page = await app.open()
    await textIn(page, 'https://api.test/sign-in', { method: 'POST' })
    assert.equal(await textOf('https://api.test/me'), '1')
    assert.deepEqual(await page.context().cookies(), [])

    const api = 'http://127.0.0.1:4000'
    await textIn(page, `${api}/sign-in`, { method: 'POST', credentials: 'include' })
    const [{ name, httpOnly }] = await page.context().cookies()
    assert.deepEqual([name, httpOnly, await textIn(page, '/me')], ['session', true, '1'])
    await page.context().clearCookies()
    await page.reload()
    assert.equal(await textIn(page, `${api}/me`, { credentials: 'include' }), 'nobody')
  })

  test('WebSockets reach the handlers or else the real server, or are refused', async (t) => {
    const server = nodeHttp.createServer().on('upgrade', ({ headers }, socket) => {
      const key = `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`
      const accept = createHash('sha1').update(key).digest('base64')
      const head = `HTTP/1.1 101 \r\nupgrade: websocket\r\nconnection: upgrade\r\nsec-websocket-accept: ${accept}`
      socket.on('error', () => {}).end(`${head}\r\n\r\n\x81\x04real`, 'latin1')
    })
    const real = (await untilEnd(t, listen(server))).origin.replace('http', 'ws')
    const handlers = `...['wss://api.test/chat', '/chat'].map((url) =>
      ws.link(url).addEventListener('connection', ({ client }) => client.send(client.url.href)))`
    const rest = `export const startOptions = { onUnhandledRequest: 'error', except: ['*/allowed'] }`
    const app = await start(t, moduleOf(handlers, rest))
    const page = await app.open()
    const firstOf = (url) =>
      page.evaluate((href) => {
        const socket = new WebSocket(href)
        return new Promise((resolve) => {
          socket.onmessage = ({ data }) => resolve(data)
          socket.onclose = ({ code }) => resolve(code)
        })
      }, url)
    const own = `${app.origin.replace('http', 'ws')}/chat`
    assert.equal(await firstOf('wss://api.test/chat?room=1'), 'wss://api.test/chat?room=1')
    assert.equal(await firstOf(own), own)
    assert.equal(await firstOf(`${real}/allowed`), 'real')
    assert.equal(await firstOf(`${real}/other`), 1006)
    assert.match(
      (await app.control('verify')).failures.join(),
      /WebSocket connection to ws:\S+other/,
    )
  })
})

describe('requests to the dev server itself', () => {
  const handlers = `
    http.get('/api/user', () => HttpResponse.text('Ada')),
    http.post('*/users', async ({ request }) => ((await request.text()) === 'mock' ? HttpResponse.text('mocked') : passthrough())),
    http.get('*/users', () => HttpResponse.text('mocked'))`
  const strict = `export const startOptions = { onUnhandledRequest: 'error' }`

  for (const version of ['HTTP/1', 'HTTP/2']) {
    test(`meet the handlers first, and are never a miss, over ${version}`, async (t) => {
      const https = version === 'HTTP/2' ? createCertificate() : undefined
      const app = await start(t, moduleOf(handlers + `, ${USER}`, strict), { server: { https } })
      const page = await app.open()
      assert.equal(await textIn(page, '/api/user'), 'Ada')
      assert.equal(await textIn(page, 'https://api.test/user'), 'Ada')
      assert.equal(await textIn(page, '/users', { method: 'POST', body: 'mock' }), 'mocked')
      assert.equal(
        await textIn(page, '/users', { method: 'POST', body: 'x' }),
        'app: POST /users x',
      )
      assert.equal(await textIn(page, '/other'), 'app: GET /other')
      assert.equal(await textIn(page, '/users', { headers: { rsc: '1' } }), 'app: GET /users')
      assert.match(await textIn(page, '/__standin/verify'), /"ok":true/)
      assert.equal(await (await page.goto(`${app.origin}/users`)).text(), 'app: GET /users')
    })
  }

  test('reach the framework through bypass(), from a resolver or a page', async (t) => {
    const patching = `http.get('/patched', async ({ request }) =>
      HttpResponse.text(++calls > 1 ? 'again' : (await (await fetch(bypass(request))).text()) + '!'))`
    const app = await start(t, moduleOf(`${handlers}, ${patching}`, 'let calls = 0'))
    const page = await app.open()
    assert.equal(await textIn(page, '/patched'), 'app: GET /patched!')
    const headers = { accept: 'msw/passthrough' }
    assert.equal(await textIn(page, '/api/user', { headers }), 'app: GET /api/user')
  })

  test('that a handler redirects to another origin are still mocked', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(
        () => new Response('real', { headers: { 'access-control-allow-origin': '*' } }),
      ),
    )
    const redirects = `
      http.get('/go', ({ request }) => HttpResponse.redirect(new URL(request.url).searchParams.get('to'))),
      http.get('https://api.test/old', ({ request }) => new HttpResponse(null, {
        status: request.headers.has('authorization') ? 400 : 302,
        headers: { location: '/user', 'set-cookie': 'api=1; Path=/' },
      })),
      http.get('*/allowed', passthrough)`
    const app = await start(t, moduleOf(`${redirects}, ${USER}`, strict))
    const page = await app.open()
    const headers = { authorization: 'Bearer own' }
    assert.equal(await textIn(page, '/go?to=https://api.test/old', { headers }), 'Ada')
    assert.deepEqual(await page.context().cookies(), [])
    assert.equal(await textIn(page, `/go?to=${real.origin}/allowed`), 'real')
    await assert.rejects(textIn(page, `/go?to=${real.origin}/other`), /Failed to fetch/)
    const unasked = await fetch(`${app.origin}/__standin/dev/redirect?url=https://api.test/user`)
    assert.equal(unasked.status, 404)
  })

  test('that Vite’s proxy sends on meet the handlers for its target', async (t) => {
    const proxy = {
      '/a': 'http://api.test',
      '/b': { target: 'http://api.test', changeOrigin: true },
    }
    const target = `http.get('http://api.test/:name', ({ params }) => HttpResponse.text(params.name))`
    const app = await start(t, moduleOf(target, strict), { server: { proxy } })
    assert.deepEqual([await textOf(`${app.origin}/a`), await textOf(`${app.origin}/b`)], ['a', 'b'])
  })

  test('never meet a catch-all handler when the framework’s own tools make them', async (t) => {
    const app = await start(t, moduleOf(`http.all('*', () => HttpResponse.text('caught'))`))
    assert.equal(await textOf(`${app.origin}/other`), 'caught')
    for (const path of ['/__devtools/__onboard/status', '/two/__data.json', '/two.data'])
      assert.equal(await textOf(app.origin + path), `app: GET ${path}`)
  })

  test('are answered once when the server makes them', async (t) => {
    const app = await start(t, moduleOf(handlers, strict))
    assert.equal(await textOf(`${app.origin}/api/user`), 'Ada')
    assert.deepEqual(
      (await app.control('requests')).map(({ side }) => side),
      ['server'],
    )
  })
})

test('as middleware in a server that knows nothing of WebSockets, such as Express', async (t) => {
  const { root } = createProject({ 'src/mocks.ts': moduleOf(USER) })
  t.mock.method(console, 'info', () => {})
  const vite = await vite8.createServer({
    root,
    logLevel: 'silent',
    plugins: [framework(showing('')), standin({ handlers: 'src/mocks.ts', runIn: 'server' })],
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
  })
  t.after(() => vite.close())
  const server = nodeHttp.createServer(vite.middlewares)
  const { origin } = await untilEnd(t, listen(server))
  const page = await browser.newPage()
  t.after(() => page.close())
  await page.goto(origin)
  assert.equal(await textIn(page, 'https://api.test/user'), 'Ada')

  // Java's client offers this upgrade with every request.
  const headers = { connection: 'upgrade', upgrade: 'h2c' }
  const offer = nodeHttp.request(`${origin}/form`, { method: 'POST', headers, agent: false })
  const [response] = await once(offer.end('body'), 'response')
  assert.equal(String(Buffer.concat(await response.toArray())), 'app: POST /form body')
  await vite.close()
  assert.equal(server.listenerCount('upgrade'), 0)
})

describe('an app that starts a worker itself', () => {
  const files = {
    'src/main.js': `
      import { http, HttpResponse } from 'standin'
      import { setupWorker } from 'standin/browser'
      const own = () => HttpResponse.text('own')
      const worker = setupWorker(http.get('/api/own', own), http.get('https://api.test/both', own))
      window.started = worker.start({ quiet: true })`,
  }
  const render = showing('<script type="module" src="/src/main.js"></script>')
  const answersOf = async (app, urls) => {
    const page = await app.open()
    await page.evaluate(() => window.started)
    return Promise.all(urls.map((url) => textIn(page, url)))
  }

  test('gets only the worker file from a plugin with no handlers', async (t) => {
    const realFetch = fetch
    const app = await start(t, '', { files, render, options: { handlers: undefined } })
    assert.deepEqual(await answersOf(app, ['/api/own']), ['own'])
    assert.deepEqual([fetch, app.printed], [realFetch, []])
  })

  test('has its handlers asked before those of the dev server', async (t) => {
    const both = `http.get('https://api.test/both', () => HttpResponse.text('server'))`
    const app = await start(t, moduleOf(`${USER}, ${both}`), { files, render })
    const urls = ['/api/own', 'https://api.test/both', 'https://api.test/user']
    assert.deepEqual(await answersOf(app, urls), ['own', 'own', 'Ada'])
  })
})

describe('the script in a page', () => {
  const pieces = (list, headers) => (_, response) => {
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...headers })
    for (const piece of list) response.write(piece)
    response.end()
  }
  const TAGS = /<script src="\/__standin[^>]*><\/script>(<noscript>.*?<\/noscript>)?/g

  test('comes first, wherever the HTML is split, and changes nothing else', async (t) => {
    let render
    const app = await start(t, moduleOf(USER), { render: (...args) => render(...args) })
    for (const marked of [
      '<!doctype html><!-- <head> --><html data-a="a>b"><HEAD\n>@@<title>é</title>',
      '<!doctype html>@@<header>é</header>',
      '@@é',
    ]) {
      const bytes = Buffer.from(marked.replace('@@', ''))
      for (let at = 0; at <= bytes.length; at++) {
        render = pieces([bytes.subarray(0, at), bytes.subarray(at)], {
          'content-length': bytes.length,
        })
        const html = await textOf(app.origin, { headers: { accept: 'text/html' } })
        assert.equal(html.replace(TAGS, '@'), marked, `split at ${at}`)
      }
    }
  })

  test('is ready before the browser sees an image from another origin', async (t) => {
    const dot = `http.get('https://api.test/:dot', () => new HttpResponse('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>', { headers: { 'content-type': 'image/svg+xml' } }))`
    const link = '<https://api.test/b>; rel=preload; as=image, </home>; rel=canonical'
    const html = [`${HEAD}<img src="https:/`, '/api.test/a"><img src="https://api.test/b">', 'é']
    const app = await start(t, moduleOf(dot), { render: pieces(html, { link }) })
    const page = await app.open()
    const seen = () => [
      ...Array.from(document.images, (it) => it.naturalWidth),
      document.body.innerText,
    ]
    assert.deepEqual(await page.evaluate(seen), [7, 7, 'é'])
    assert.equal((await page.reload()).headers().link, '</home>; rel=canonical')
    assert.deepEqual(await page.evaluate(seen), [7, 7, 'é'])

    // The gate's own time limit never comes, so only the page can have opened it.
    const { setTimeout } = globalThis
    t.mock.method(globalThis, 'setTimeout', (run, delay, ...rest) =>
      setTimeout(delay === 10_000 ? () => {} : run, delay, ...rest),
    )
    const withoutScripts = await browser.newPage({ javaScriptEnabled: false })
    t.after(() => withoutScripts.close())
    await withoutScripts.goto(app.origin)
    assert.equal(await withoutScripts.innerText('body'), 'é')
  })

  test('has the nonce of a strict policy, and leaves the document as it was rendered', async (t) => {
    const policy = { 'content-security-policy': `script-src 'nonce-abc' 'strict-dynamic'` }
    const page = await (await start(t, moduleOf(USER), { render: pieces([HEAD], policy) })).open()
    assert.equal(await textIn(page, 'https://api.test/user'), 'Ada')
    assert.equal(await page.locator('script, noscript').count(), 0)
  })
})

test('the open panel leaves room below the app, though that is rendered after it', async (t) => {
  const page = await (await start(t, moduleOf(USER), { options: { devtools: true } })).open()
  await page.getByRole('button', { name: /^standin/ }).click()
  const room = await page.evaluate(() => {
    const app = document.body.appendChild(document.createElement('main'))
    document.body.style.margin = '0'
    app.style.height = '2000px'
    return [app.offsetTop, document.documentElement.scrollHeight - 2000]
  })
  assert.deepEqual(room, [0, 400])
})

describe('the handlers', () => {
  test('that never loaded let nothing out, and apply once they are mended', async (t) => {
    const app = await start(t, 'export const nothing = []')
    assert.match(app.printed.join('\n'), /src\/mocks did not load.*\n.*exports no handlers/)
    await assert.rejects(fetch('https://api.test/user'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
    app.write('src/mocks.ts', moduleOf(USER))
    await eventually(async () => assert.equal(await textOf('https://api.test/user'), 'Ada'))
  })

  test('that are broken show why in the page, without the terminal’s colours', async (t) => {
    const app = await start(t, `throw new Error('\\x1b[31mOops\\x1b[0m')`)
    const banner = (await app.open()).locator('standin-problem')
    assert.match(await banner.textContent(), /until it does\.\nOops$/)
  })

  test('stop answering when they are deleted, and a scenario outlasts the edit', async (t) => {
    const rest = `export const startOptions = { onUnhandledRequest: 'error' }
      export const scenarios = { busy: http.get('https://api.test/load', () => HttpResponse.text('busy')) }`
    const app = await start(t, moduleOf(USER, rest))
    await fetch(`${app.origin}/__standin/scenario`, { method: 'PUT', body: '{"name":"busy"}' })
    app.write('src/mocks.ts', moduleOf('', rest))
    await eventually(() => assert.rejects(fetch('https://api.test/user')))
    assert.equal(await textOf('https://api.test/load'), 'busy')
  })

  test('outlast a restart of the server, and leave the process when it closes', async (t) => {
    const [realFetch, options] = [fetch, process.env.NODE_OPTIONS ?? '']
    const app = await start(t, moduleOf(USER))
    await app.server.restart()
    assert.equal(await textOf('https://api.test/user'), 'Ada')
    await app.server.close()
    assert.deepEqual([fetch, process.env.NODE_OPTIONS], [realFetch, options])
  })
})

test('other sites and unknown names can neither steer the mocks nor use the relay', async (t) => {
  const app = await start(t, moduleOf(USER), { server: { allowedHosts: ['.allowed.example'] } })
  const upgrade = {
    connection: 'upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': '13',
    'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
  }
  const status = async (...args) => (await send(app.origin, ...args)).status
  const CHANNEL = '/__standin/dev/channel'
  assert.equal(await status(CHANNEL, { ...upgrade, origin: app.origin }), 101)
  for (const headers of [{ origin: 'http://127.0.0.1:1' }, { host: 'unknown.example' }]) {
    assert.equal(await status(CHANNEL, { ...upgrade, ...headers }), 403)
    assert.equal(await status('/__standin/dev/cookies', headers, 'POST'), 403)
    assert.equal(await status('/__standin/requests', headers), 403)
  }
  const unwanted = `/__standin/dev/socket?url=${app.origin.replace('http', 'ws')}/any`
  assert.equal(await status(unwanted, upgrade), 404)

  const [, token] = /standin-token=(\S+)/.exec(app.printed.join(' '))
  for (const headers of [{ host: 'app.allowed.example' }, { 'x-forwarded-for': '192.0.2.1' }]) {
    assert.equal(await status('/__standin/requests', headers), 401)
    assert.equal(
      await status('/__standin/requests', { ...headers, authorization: `Bearer ${token}` }),
      200,
    )
  }
})

describe('where the handlers run', () => {
  for (const name of ['vitest', 'storybook:code-generator-plugin']) {
    test(`beside the plugin ${name}, the process is left alone`, async (t) => {
      const realFetch = fetch
      const hookOf = ({ plugins }) => plugins.find((it) => it.name === 'standin').transformIndexHtml
      // SvelteKit warns of a plugin that has the hook at this moment.
      const plugin = { name, configResolved: (config) => assert.equal(hookOf(config), undefined) }
      const app = await start(t, moduleOf(USER), { plugin, options: { runIn: 'server' } })
      assert.match(await app.server.transformIndexHtml('/', '<html></html>'), /standin/)
      assert.deepEqual([fetch, app.printed], [realFetch, []])
    })
  }

  test('an app with an index.html can have them in the server', async (t) => {
    const { root } = createProject({
      'src/mocks.ts': moduleOf(`http.get('/api/user', () => HttpResponse.text(typeof process))`),
    })
    t.mock.method(console, 'info', () => {})
    const plugins = [standin({ handlers: 'src/mocks.ts', runIn: 'server' })]
    const server = await vite8.createServer({
      root,
      plugins,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0 },
    })
    t.after(() => server.close())
    await server.listen()
    const page = await browser.newPage()
    t.after(() => page.close())
    await page.goto(server.resolvedUrls.local[0])
    assert.equal(await page.evaluate(() => window.firstAnswer), 'object')
  })

  test('a plugin that cannot apply them says so, with the fix', async (t) => {
    const inFramework = await start(t, moduleOf(USER), { options: { runIn: 'page' } })
    assert.match(inFramework.printed.join(), /leave out runIn: 'page'/)
    const plugin = { name: 'back-end', config: () => ({ appType: 'spa' }) }
    const withoutHtml = await start(t, moduleOf(USER), { plugin })
    assert.match(withoutHtml.printed.join(), /has no HTML file.*set runIn: 'server'/)
    assert.throws(() => standin({ runIn: 'server' }), /"runIn" .* needs "handlers"/)
    await assert.rejects(start(t, '', { options: { handlers: 'nowhere' } }), /found no module at/)
  })
})
