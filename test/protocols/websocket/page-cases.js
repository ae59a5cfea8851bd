import assert from 'node:assert/strict'
import { after, before, test } from 'node:test'
import * as esbuild from 'esbuild'
import { html, script, startSite } from '../../transports/browser/support/site.js'
import { startReal } from './support.js'

export async function bundle(contents) {
  const stdin = { contents, resolveDir: import.meta.dirname }
  return (await esbuild.build({ stdin, bundle: true, write: false })).outputFiles[0].text
}

/** No event tells of another tab's clients. */
async function untilClients(count) {
  while (chat.clients.size !== count) await new Promise((resolve) => setTimeout(resolve))
}

/** `launch` gives a browser of Playwright's or of Puppeteer's. */
export function webSocketInPage(launch) {
  let browser, site
  before(async () => {
    const app = await bundle(`import './page.js'`)
    site = await startSite({
      '/': () => html('<link rel="icon" href="data:,"><script src="/app.js"></script>'),
      '/app.js': () => script(app),
    })
    browser = await launch()
  })
  after(() => Promise.all([browser?.close(), site?.close()]))

  /** Opens tabs that share an origin. */
  async function openTabs(t, count = 1) {
    const context = await (browser.newContext?.() ?? browser.createBrowserContext())
    t.after(() => context.close())
    const open = async () => {
      const tab = await context.newPage()
      await tab.goto(`${site.origin}/`)
      return tab
    }
    return Promise.all(Array.from({ length: count }, open))
  }

  test('a link answers at once, on a relative path, in each binary type', async (t) => {
    const [tab] = await openTabs(t)
    const outcome = await tab.evaluate(async () => {
      const starting = setupWorker(on('/rooms/:name', echo)).start({ quiet: true })
      const socket = connect('/rooms/a', ['v1'])
      const events = [await socket.next(), socket.protocol, await socket.ask('text')]
      events.push((await socket.ask(new Uint8Array([1]))).constructor.name)
      socket.binaryType = 'arraybuffer'
      events.push([...new Uint8Array(await socket.ask(new Blob([new Uint8Array([1, 2])])))])
      socket.close(4000)
      await starting
      return [...events, await socket.next()]
    })
    assert.deepEqual(outcome, ['open', 'v1', 'text', 'Blob', [1, 2], 'close 4000'])
    assert.deepEqual(await tab.evaluate(() => printed), [])
  })

  test('the class is replaced only from the first handler until stop()', async (t) => {
    const [tab] = await openTabs(t)
    const isReal = await tab.evaluate(async () => {
      const Real = WebSocket
      const worker = setupWorker()
      const isReal = []
      for (const step of [
        () => worker.start(),
        () => worker.use(on('*', echo)),
        () => worker.stop(),
        () => worker.start(),
      ]) {
        await step()
        isReal.push(WebSocket === Real)
      }
      return isReal
    })
    assert.deepEqual(isReal, [true, false, true, false])
  })

  test('a real server is forwarded to, let through or refused', async (t) => {
    const real = await startReal(t)
    const [tab] = await openTabs(t)
    const outcome = await tab.evaluate(async (url) => {
      await setupWorker(on('*/forwarded', ({ server }) => server.connect())).start({
        quiet: true,
        except: ['/excepted'],
        onUnhandledFrame({ frame, defaults }) {
          if (frame.data.connection.client.url.pathname === '/refused') defaults.error()
        },
      })
      const talk = async (path) => {
        const socket = connect(url + path)
        if ((await socket.next()) === 'error') return socket.next()
        return `${await socket.ask('a')}, ${await socket.ask('bye')}`
      }
      return Promise.all(['forwarded', 'missed', 'excepted', 'refused'].map(talk))
    }, real.url)
    assert.deepEqual(outcome, [...Array(3).fill('real a, close 4001'), 'close 1006'])
    const paths = real.requests.map(({ url }) => url).sort()
    assert.deepEqual(paths, ['/excepted', '/forwarded', '/missed'])
  })

  test('onUnhandledRequest can tell a connection from a request', async (t) => {
    const [tab] = await openTabs(t)
    const upgrade = await tab.evaluate(async () => {
      let upgrade
      await setupWorker(on('/other', echo)).start({
        onUnhandledRequest(request, print) {
          upgrade = request.headers.get('upgrade')
          print.error()
        },
      })
      await connect('wss://chat.test').next()
      return upgrade
    })
    assert.equal(upgrade, 'websocket')
  })

  test('a link reaches the clients of other tabs', async (t) => {
    const [first, second] = await openTabs(t, 2)
    const join = async () => {
      window.chat = ws.link('wss://chat.test')
      const relay = ({ client }) =>
        client.addEventListener('message', ({ data }) => chat.broadcastExcept(client, data))
      // A second link to the same path must not double anything.
      const handlers = [chat.addEventListener('connection', relay), on('wss://chat.test', () => {})]
      await setupWorker(...handlers).start({ quiet: true })
      window.socket = connect('wss://chat.test')
      await socket.next()
    }
    await first.evaluate(join)
    await second.evaluate(join)
    for (const tab of [first, second]) await tab.evaluate(untilClients, 2)

    await first.evaluate(() => socket.send('relayed'))
    assert.equal(await second.evaluate(() => socket.next()), 'relayed')
    await first.evaluate(() => {
      chat.broadcast('all')
      for (const client of chat.clients) client.send('each')
    })
    for (const tab of [first, second]) {
      const got = await tab.evaluate(async () => [await socket.next(), await socket.next()])
      assert.deepEqual(got, ['all', 'each'])
    }

    await first.evaluate(() => [...chat.clients].find((client) => !client.socket).close(4000))
    assert.equal(await second.evaluate(() => socket.next()), 'close 4000')
    await first.evaluate(untilClients, 1)
    await first.reload()
    await second.evaluate(untilClients, 0)
  })

  test('traffic is printed, as text', async (t) => {
    const [tab] = await openTabs(t)
    await tab.evaluate(async () => {
      await setupWorker(on('*', echo)).start()
      const socket = connect('wss://chat.test')
      await socket.next()
      await socket.ask('100%c')
      socket.close()
      await socket.next()
    })
    const titles = (await tab.evaluate(() => printed)).flatMap(
      (line) => /^groupCollapsed \[standin\] %s %s %s \S+ (.*)/.exec(line)?.[1] ?? [],
    )
    const expected = ['connected', 'client sent 100%c', 'client got 100%c', 'closed (1000)']
    assert.deepEqual(
      titles,
      expected.map((title) => `wss://chat.test/ ${title}`),
    )
  })

  test("msw's handlers work beside one of ours, and alone say why they do not", async (t) => {
    const [tab] = await openTabs(t)
    await tab.addScriptTag({
      content: await bundle(`import { ws } from 'msw3/ws'; window.theirs = ws`),
    })
    const reply = await tab.evaluate(async () => {
      const worker = setupWorker(
        theirs.link('wss://chat.test').addEventListener('connection', echo),
      )
      await worker.start({ quiet: true })
      worker.use(on('wss://other.test', () => {}))
      const socket = connect('wss://chat.test')
      await socket.next()
      return socket.ask('a')
    })
    assert.equal(reply, 'a')
    assert.match(
      (await tab.evaluate(() => printed)).join('\n'),
      /^warn .*Import ws from this version of "standin"/,
    )
  })
}
