import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { after, before } from 'node:test'
import { mockContext } from 'standin/playwright'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'
import { untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const FILES = { '/mockServiceWorker.js': 'dist/worker/mockServiceWorker.js' }

async function respond({ url, headers }) {
  const { pathname } = new URL(url)
  const file = /^\/(dist|dist\/esm|test\/transports\/contract)\/[\w.-]+$/.test(pathname)
    ? pathname
    : FILES[pathname]
  if (file) return answer(await readFile(join(root, file)), 'text/javascript')
  if (pathname === '/api/logout')
    return new Response('', { headers: { 'set-cookie': 'sid=; Max-Age=0; Path=/' } })
  if (pathname.startsWith('/api/')) return answer(`real${headers.get('x-tag') ?? ''}`, 'text/plain')
  return answer('<link rel="icon" href="data:,"><h1>app</h1>', 'text/html')
}

function answer(body, type) {
  return new Response(body, { headers: { 'content-type': type } })
}

/** Gives a function that opens a page of a real site, in a mocked context of its own. */
export function useBrowser() {
  let browser
  before(async () => {
    // If a request slips past the mocks, its name is not looked up.
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost']
    browser = await launchChromium({ args })
  })
  after(() => browser.close())

  async function newContext(t, options) {
    const context = await browser.newContext(options)
    t.after(() => context.close())
    return context
  }

  async function open(t, handlers = [], { prepare, ...options } = {}) {
    const site = await untilEnd(t, startRealServer(respond))
    const context = await newContext(t, { baseURL: `${site.origin}/app/` })
    await prepare?.(context)
    const network = await mockContext(context, { handlers, ...options })
    const page = await context.newPage()
    await page.goto('/')
    const ask = (url, init) => page.evaluate(fetchText, [url, init])
    return { site, context, network, page, ask }
  }
  return Object.assign(open, { newContext })
}

export function fetchText([url, init]) {
  return fetch(url, init).then(
    (response) => response.text(),
    () => 'failed',
  )
}

/** Runs in a page. It gives the first message of a WebSocket, or the code that it closes with. */
export function firstMessage(url) {
  return new Promise((resolve) => {
    const socket = new WebSocket(url)
    socket.onmessage = ({ data }) => resolve(data)
    socket.onclose = ({ code }) => resolve(code)
  })
}
