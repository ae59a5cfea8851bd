// WebKitGTK through its classic WebDriver server, on a virtual display.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import net from 'node:net'
import { setTimeout } from 'node:timers/promises'
import { pathOf } from '../../support/browsers.js'
import { listen } from '../../support/real-server.js'

async function startDisplay() {
  const server = spawn(pathOf('Xvfb'), ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const [number] = await once(server.stdout, 'data')
  return { server, name: `:${String(number).trim()}` }
}

async function startDriver(display) {
  const { port, close } = await listen(net.createServer())
  await close()
  const server = spawn(pathOf('WebKitWebDriver'), [`--port=${port}`, '--host=127.0.0.1'], {
    env: { ...process.env, DISPLAY: display, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
    stdio: 'ignore',
  })
  const origin = `http://127.0.0.1:${port}`
  // It prints nothing when it is ready.
  while (!(await fetch(`${origin}/status`).catch(() => false))) {
    if (server.exitCode !== null) throw new Error(`WebKitWebDriver exited with ${server.exitCode}.`)
    await setTimeout(20)
  }
  return { server, origin }
}

export async function launchWebKit() {
  const display = await startDisplay()
  const driver = await startDriver(display.name)
  const stopServers = () => [driver, display].forEach(({ server }) => server.kill())
  process.once('exit', stopServers)

  let base = `${driver.origin}/session`
  async function send(method, path, body) {
    const response = await fetch(base + path, { method, body: body && JSON.stringify(body) })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`)
    return value
  }
  base += `/${(await send('POST', '', { capabilities: {} })).sessionId}`
  const firstWindow = await send('GET', '/window')

  return {
    async open(url) {
      await send('POST', '/window', { handle: firstWindow })
      const { handle } = await send('POST', '/window/new', { type: 'tab' })
      const inTab = async (...request) => (
        await send('POST', '/window', { handle }),
        send(...request)
      )
      // The driver may report a navigation as done before the page's modules have run.
      async function navigation(cause) {
        await tab.evaluate(() => (globalThis.isOldPage = true))
        await cause()
        const hasLoaded = () =>
          !globalThis.isOldPage && performance.getEntriesByType('navigation')[0].loadEventEnd > 0
        while (!(await tab.evaluate(hasLoaded).catch(() => false))) await setTimeout(20)
      }
      const tab = {
        goto: (address) => navigation(() => inTab('POST', '/url', { url: address })),
        reload: () => navigation(() => inTab('POST', '/refresh', {})),
        navigateBy: (run) => navigation(() => tab.evaluate(run)),
        close: () => inTab('DELETE', '/window'),
        async evaluate(run, argument) {
          // As JSON, so that results are plain data, as the other drivers give them.
          const script = `return (async () => JSON.stringify([await (${run})(arguments[0])]))()`
          return JSON.parse(await inTab('POST', '/execute/sync', { script, args: [argument] }))[0]
        },
      }
      await tab.goto(url)
      return tab
    },
    close: () => send('DELETE', '').finally(stopServers),
  }
}
