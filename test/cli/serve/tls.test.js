import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import http2 from 'node:http2'
import https from 'node:https'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { createCertificate } from '../../support/certificate.js'
import { untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'
import { curl, handlersFile, launch, serve } from '../../support/serve.js'

const { cert, key } = createCertificate()
const TLS = ['--cert', 'cert.pem', '--key', 'key.pem']
const mocks = (word) =>
  handlersFile(`
    http.get('https://api.test/word', () => HttpResponse.text('${word}')),
    http.all('/echo', async ({ request }) =>
      HttpResponse.json([request.method, request.url, request.headers.get('cookie'), (await request.text()).length], {
        headers: [['set-cookie', 'a=1'], ['set-cookie', 'b=2']],
        trailers: { 'x-sum': '3' },
      })),
    http.get('/empty', () => new HttpResponse(null, { status: 204 })),
    http.get('/large', () => new HttpResponse(new Uint8Array(2 ** 24))),
    http.post('/early', ({ request }) => {
      request.text().then((text) => console.log('read', text.length), () => console.log('read nothing'))
      return HttpResponse.text('early')
    }),
    http.post('/unread', () => HttpResponse.text('unread')),
    http.get('/away', () => HttpResponse.redirect('https://api.test/word')),
    http.get('/fault/:kind', ({ params }) => fault(params.kind)),
    http.get('/wrapped', async ({ request }) => HttpResponse.text('<' + await (await fetch(bypass(request))).text() + '>')),
    http.get('/forever', () => new HttpResponse(new ReadableStream({
      start: (controller) => controller.enqueue(new Uint8Array([97])),
      cancel: () => console.log('cancelled'),
    }))),
    ws.link('*/chat').addEventListener('connection', ({ client }) => client.send('hi')),`)

async function start(t, args = []) {
  const files = { 'mocks.js': mocks('one'), 'cert.pem': cert, 'key.pem': key }
  const server = await serve(t, ['mocks.js', ...TLS, ...args], files)
  const call = (path, ...options) =>
    curl('--cacert', join(server.folder, 'cert.pem'), ...options, server.origin + path)
  const connect = () => {
    // The server stops first, which may reset the connection. A test sees errors on its streams.
    const session = http2.connect(server.origin, { ca: cert }).on('error', () => {})
    t.after(() => session.destroy())
    return session
  }
  return { ...server, call, connect }
}

test('curl gets the same over HTTP/2 and HTTP/1.1', async (t) => {
  const real = await untilEnd(
    t,
    listen(nodeHttp.createServer((_, response) => response.end('real'))),
  )
  const { call, origin, port } = await start(t, ['--proxy', real.origin])
  assert.match(origin, /^https:/)
  for (const version of ['2', '1.1']) {
    const ask = async (path, ...options) =>
      (
        await call(
          path,
          `--http${version}`,
          '--write-out',
          ' %{http_code} %{http_version}',
          ...options,
        )
      ).stdout
    assert.equal(await ask('/word'), `one 200 ${version}`)
    assert.equal(await ask('/empty'), ` 204 ${version}`)
    assert.equal(await ask('/word', '--head', '--output', '/dev/null'), ` 200 ${version}`)
    assert.equal(await ask('/away', '--location'), `one 200 ${version}`)
    assert.equal(await ask('/other'), `real 200 ${version}`)
    assert.equal(await ask('/wrapped'), `<real> 200 ${version}`)
    assert.equal(await ask('/__standin/routes'), `[] 200 ${version}`)
    assert.match(await ask('/word', '--header', 'origin: https://app.example'), / 403 /)
    assert.equal(
      await ask('/echo', '--data', 'abc', '--cookie', 'c=3'),
      `["POST","${origin}/echo","c=3",3] 200 ${version}`,
    )
    for (const kind of ['reset', 'truncated']) {
      const { code } = await call(`/fault/${kind}`, `--http${version}`)
      assert.ok([18, 56, 92].includes(code), `${kind} over ${version} gave ${code}`)
    }
  }
  assert.equal((await curl(`http://127.0.0.1:${port}/word`)).stdout, 'one')
})

test('Chromium calls the mocks and steers them in the panel, over HTTP/2', async (t) => {
  const { origin } = await start(t)
  const browser = await untilEnd(t, launchChromium())
  const page = await browser.newPage({ ignoreHTTPSErrors: true })
  await page.goto(`${origin}/word`)
  const seen = await page.evaluate(async () => {
    // HTTP/1.1 would have only six connections for these.
    const streams = await Promise.all([...Array(8).keys()].map((it) => fetch(`/forever?${it}`)))
    const echo = await (await fetch('/echo', { method: 'POST', body: 'four' })).json()
    const fault = await fetch('/fault/reset').catch(() => 'failed')
    const { value } = await streams[0].body.getReader().read()
    const socket = new WebSocket(`wss://${location.host}/chat`)
    const { data } = await new Promise((resolve) => (socket.onmessage = resolve))
    const [{ nextHopProtocol }] = performance.getEntriesByType('navigation')
    return [nextHopProtocol, echo[3], document.cookie, fault, value[0], data]
  })
  assert.deepEqual(seen, ['h2', 4, 'a=1; b=2', 'failed', 97, 'hi'])

  await page.goto(`${origin}/__standin/`)
  await page.getByRole('option', { name: 'api.test/word' }).click()
  await page.getByRole('button', { name: 'Send again' }).click()
  await page.getByText('Sent it again, and got 200.').waitFor()
  await page.getByRole('tab', { name: 'Handlers' }).click()
  await Promise.all([
    page.waitForResponse(/choices/),
    page.getByLabel('Force GET https://api.test/word').selectOption('503'),
  ])
  assert.equal(await page.evaluate(async () => (await fetch('/word')).status), 503)
})

test('HTTP/2 carries uploads of no stated length, cookies and trailers, and streams fail alone', async (t) => {
  const { connect, line, origin } = await start(t)
  const session = connect()
  const forever = session.request({ ':path': '/forever' })
  await once(forever, 'data')
  await assert.rejects(text(session.request({ ':path': '/fault/reset' })), {
    code: 'ERR_HTTP2_STREAM_ERROR',
  })

  const upload = session.request({ ':path': '/echo', ':method': 'PUT', cookie: ['a=1', 'b=2'] })
  upload.end(Buffer.alloc(3_000_000, 'a'))
  const [[head], [trailers], body] = await Promise.all([
    once(upload, 'response'),
    once(upload, 'trailers'),
    text(upload),
  ])
  assert.deepEqual(
    [head['set-cookie'], trailers['x-sum'], JSON.parse(body)],
    [['a=1', 'b=2'], '3', ['PUT', `${origin}/echo`, 'a=1; b=2', 3_000_000]],
  )
  forever.close(http2.constants.NGHTTP2_CANCEL)
  await line(/^cancelled/)
})

test('over HTTP/2, an upload goes through to its end even if it is answered early', async (t) => {
  const { connect, line } = await start(t)
  const session = connect()
  async function upload(path, size) {
    const stream = session.request({ ':path': path, ':method': 'POST', 'content-length': size })
    const [{ ':status': status }] = await once(stream.resume(), 'response')
    await once(stream.end(Buffer.alloc(size, 'a')), 'close')
    return status
  }
  for (const size of [10, 100_000, 3_000_000]) {
    assert.equal(await upload('/early', size), 200)
    assert.equal(await line(/^read /), `read ${size}`)
  }
  assert.equal(await upload('/unread', 3_000_000), 200)
  assert.equal(await upload('/__standin/routes', 3_000_000), 413)
})

test('HTTP/2 takes a request beside a large unread answer, and one with many headers', async (t) => {
  const session = (await start(t)).connect()
  const large = session.request({ ':path': '/large' })
  await once(large, 'readable')
  const many = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`x-${index}`, 'a']))
  assert.equal(await text(session.request({ ':path': '/word' })), 'one')
  assert.equal(await text(session.request({ ':path': '/word', ...many })), 'one')
  assert.equal((await text(large)).length, 2 ** 24)
})

test('a renewed certificate is taken up, and the last good one stays until then', async (t) => {
  const { write, line, call } = await start(t)
  const renewed = createCertificate()
  write('key.pem', renewed.key)
  await line(/not a certificate and its key/)
  assert.equal((await call('/word')).stdout, 'one')
  write('cert.pem', renewed.cert)
  await line(/^Reloaded after a change to cert.pem/)
  assert.equal((await call('/word')).stdout, 'one')
})

test('a WebSocket opens over TLS', async (t) => {
  const { origin } = await start(t)
  const headers = {
    connection: 'upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': '13',
    'sec-websocket-key': Buffer.alloc(16).toString('base64'),
  }
  const [, socket, head] = await once(https.get(`${origin}/chat`, { ca: cert, headers }), 'upgrade')
  const frame = head.length > 0 ? head : (await once(socket, 'data'))[0]
  socket.destroy()
  assert.equal(String(frame.subarray(2)), 'hi')
})

test('a reload sends HTTP/2 clients to the new mocks', async (t) => {
  const { connect, write, line } = await start(t)
  const session = connect()
  assert.equal(await text(session.request({ ':path': '/word' })), 'one')
  const gone = once(session, 'goaway')
  write('mocks.js', mocks('two'))
  await Promise.all([gone, line(/^Reloaded/)])
  assert.equal(await text(connect().request({ ':path': '/word' })), 'two')
})

test('files that PowerShell saved, in UTF-16, are read', async (t) => {
  const saved = (pem) => Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le')
  const files = { 'mocks.js': mocks('one'), 'cert.pem': saved(cert), 'key.pem': saved(key) }
  const { origin } = await serve(t, ['mocks.js', ...TLS], files)
  const [response] = await once(https.get(`${origin}/word`, { ca: cert }), 'response')
  assert.equal(await text(response), 'one')
})

test('files that are missing, wrong or do not belong together are named', async (t) => {
  const files = {
    'mocks.js': mocks(''),
    'cert.pem': cert,
    'key.pem': createCertificate().key,
    empty: '',
  }
  for (const [args, cause] of [
    [['--cert', 'cert.pem'], /Add --key/],
    [['--cert', 'none.pem', '--key', 'key.pem'], /--cert names none.pem, which cannot be read/],
    [['--cert', 'cert.pem', '--key', 'empty'], /--key takes a PEM file/],
    [TLS, /not a certificate and its key/],
  ]) {
    const { ended, stderr } = launch(t, ['mocks.js', '--port', '0', ...args], files)
    assert.notEqual(await ended, 0)
    assert.match(stderr.join(), cause)
  }
})
