import assert from 'node:assert/strict'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { deferred, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { GUARDED, LEFT_THE_MACHINE } from '../../support/project-copy.js'
import { copyOfExample } from './project.js'

const COUNT = `export const GET = () => Response.json(globalThis.mockServer.listHandlers().length)`

it('next dev, wired by hand: an edited handler takes effect on both sides, and nothing piles up', async (t) => {
  const project = copyOfExample('by-hand')
  cpSync(join(import.meta.dirname, 'by-hand'), project.folder, { recursive: true })
  project.edit('next.config.ts', /withStandin\(config.*/, 'config')
  project.edit('next.config.ts', 'agentUpgrade', 'serverComponentsHmrCache: false, agentUpgrade')
  const startMocks = `if (process.env.NODE_ENV === 'development') require('../mocks/server')`
  project.edit('app/layout.tsx', 'export const', `${startMocks}\nexport const`)
  project.write('app/api/count/route.js', COUNT)
  assert.equal(project.run('standin/dist/cli/main.mjs', ['init', 'public']).status, 0)
  // Its overlay asks the registry for the latest version, and has no setting against that.
  const registry = await untilEnd(
    t,
    startRealServer(() => new Response(null, { status: 404 })),
  )
  const env = { ...GUARDED, npm_config_registry: registry.origin }
  const next = project.start('next/dist/bin/next', ['dev', '-H', '127.0.0.1', '-p', '0'], env)
  t.after(next.stop)
  const [, origin] = await next.printed(/(http:\/\/127\.0\.0\.1:\d+)[^]*Ready/)

  const browser = await launchChromium({
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  })
  t.after(() => browser.close())
  const json = async (path) => (await fetch(origin + path)).json()

  // A tab misses an edit that is made while it loads, and Next.js may reload one after an edit.
  // So each edit gets a new tab, and is made once that is listening.
  let shown = ['Emma', 'reader']
  for (const [from, to] of [
    ['Emma', 'Ivanhoe'],
    ['reader', 'guest'],
    ['Ivanhoe', 'Middlemarch'],
  ]) {
    const page = await openListening(browser, origin)
    await shows(page, ...shown)
    project.edit('mocks/handlers.ts', from, to)
    shown = shown.map((text) => (text === from ? to : text))
    await shows(page, ...shown)
    await page.waitForFunction(() => globalThis.mockWorker?.listHandlers().length === 2)
    await page.close()
  }
  assert.deepEqual(await json('/api/books'), ['Middlemarch', 'Dracula'])
  assert.equal(await json('/api/count'), 2)
  assert.doesNotMatch(next.output(), LEFT_THE_MACHINE)
})

/** Opens a tab, and waits until the development server has told it which build it has. */
async function openListening(browser, url) {
  const page = await browser.newPage()
  page.setDefaultTimeout(300_000)
  const inSync = deferred()
  page.on('websocket', (socket) =>
    socket.on(
      'framereceived',
      ({ payload }) => payload.includes('"type":"sync"') && inSync.resolve(),
    ),
  )
  await page.goto(url, { waitUntil: 'commit' })
  await inSync
  return page
}

async function shows(page, title, name) {
  await page.getByRole('listitem').getByText(title).waitFor()
  await page.getByRole('heading', { name: `Hello ${name}` }).waitFor()
}
