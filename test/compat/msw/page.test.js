// What a page sees of a worker. Each case runs against msw 2 with its own worker file too.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, describe, test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'
import { startRealServer } from '../../support/real-server.js'

const LIBRARIES = {
  msw: ['node_modules/msw2/lib/iife/index.js', 'node_modules/msw2/lib/mockServiceWorker.js'],
  standin: ['dist/standin.iife.js', 'dist/worker/mockServiceWorker.js'],
}

const PAGE = `<script src="/library.js"></script><body><script>
  Object.assign(window, MockServiceWorker)
  window.text = (path) => fetch(path).then((response) => response.text())
</script>`

/** A case has one result for both libraries, or one for each where they differ on purpose. */
const CASES = {
  'response:bypass has the URL': {
    async run() {
      const worker = setupWorker(http.get('/stock', () => passthrough()))
      const heard = new Promise((resolve) => worker.events.on('response:bypass', resolve))
      await worker.start()
      await fetch('/stock?a')
      return (await heard).response.url.replace(location.origin, '')
    },
    both: '/stock?a',
  },
  'a throw has its status text': {
    async run() {
      await setupWorker(http.get('/stock', () => Promise.reject(new Error('broken')))).start()
      const { status, statusText } = await fetch('/stock')
      return [status, statusText]
    },
    both: [500, 'Request Handler Error'],
  },
  'start() rejects if findWorker matches nothing': {
    run: () =>
      setupWorker()
        .start({ findWorker: () => false })
        .catch((error) => error.message.includes('findWorker')),
    both: true,
  },
  'and resolves if it takes the new worker': {
    async run() {
      const worker = setupWorker(http.get('/stock', () => HttpResponse.text('mocked')))
      await worker.start({ findWorker: (url, wanted) => url === wanted })
      return text('/stock')
    },
    both: 'mocked',
  },
  'stop() says so, and empties link.clients': {
    async run() {
      const sizeBecomes = async (size) => {
        while (room.clients.size !== size) await text('/turn')
      }
      const room = ws.link('ws://shop.test/room')
      const worker = setupWorker(room.addEventListener('connection', () => {}))
      await worker.start()
      const socket = new WebSocket('ws://shop.test/room')
      await new Promise((resolve) => (socket.onopen = resolve))
      await sizeBecomes(1)
      const said = []
      console.log = console.info = (line) => said.push(line)
      await worker.stop()
      await sizeBecomes(0)
      return [said.filter((line) => line.endsWith('Mocking disabled.')).length, socket.readyState]
    },
    both: [1, 1],
  },
  'a cookie that is mocked for another host': {
    async run() {
      const headers = { 'set-cookie': 'a=1' }
      const login = http.get('http://other.test/', () => new HttpResponse(null, { headers }))
      await setupWorker(login).start()
      await fetch('http://other.test/')
      return document.cookie
    },
    msw: 'a=1',
    standin: '',
  },
  "a frame's request, when only its sibling mocks": {
    async run() {
      const addFrame = () =>
        new Promise((resolve) => {
          const frame = Object.assign(document.createElement('iframe'), { src: '/frame.html' })
          frame.onload = () => resolve(frame.contentWindow)
          document.body.append(frame)
        })
      const { setupWorker, http, HttpResponse } = await addFrame()
      await setupWorker(http.get('/stock', () => HttpResponse.text('mocked'))).start()
      return (await addFrame()).text('/stock')
    },
    msw: 'mocked',
    standin: 'real',
  },
  "a page outside the worker's scope": {
    async run() {
      const worker = setupWorker(http.get('/stock', () => HttpResponse.text('mocked')))
      await worker.start({ serviceWorker: { url: '/other/mockServiceWorker.js' } })
      return text('/stock')
    },
    msw: 'real',
    standin: 'mocked',
  },
  'an unhandled socket whose server refuses it': {
    async run() {
      const other = ws.link('ws://shop.test').addEventListener('connection', () => {})
      await setupWorker(other).start()
      const socket = new WebSocket(`ws://${location.host}/none`)
      return new Promise(
        (resolve) => (socket.onopen = socket.onerror = ({ type }) => resolve(type)),
      )
    },
    msw: 'open',
    standin: 'error',
  },
}

const browser = await launchChromium()
after(() => browser.close())

function serve(request, [library, worker]) {
  const { pathname } = new URL(request.url)
  if (!pathname.endsWith('.js')) {
    const body = pathname.endsWith('.html') ? PAGE : 'real'
    return new Response(body, { headers: { 'content-type': 'text/html' } })
  }
  const script = readFileSync(join(root, pathname === '/library.js' ? library : worker))
  return new Response(script, { headers: { 'content-type': 'text/javascript' } })
}

for (const [name, files] of Object.entries(LIBRARIES)) {
  describe(`${name} in a page`, () => {
    for (const [title, { run, both, [name]: expected = both }] of Object.entries(CASES)) {
      test(title, async (t) => {
        const site = await startRealServer((request) => serve(request, files))
        const page = await browser.newPage()
        t.after(() => page.close().then(site.close))
        await page.goto(`${site.origin}/index.html`)
        // A method's source is no expression, so it is put back into an object.
        const source = String(run).startsWith('async run') ? `({ ${run} }).run` : `(${run})`
        assert.deepEqual(await page.evaluate(`${source}()`), expected)
      })
    }
  })
}
