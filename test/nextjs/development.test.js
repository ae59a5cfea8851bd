import assert from 'node:assert/strict'
import { it } from 'node:test'
import { launchChromium } from '../support/browsers.js'
import { untilEnd } from '../support/mocking.js'
import { startRealServer } from '../support/real-server.js'
import { copyOfExample, GUARDED, LEFT_THE_MACHINE } from './project.js'

const COUNT = `export const GET = () => Response.json(globalThis.mockServer.listHandlers().length)`

it('next dev: an edited handler takes effect on both sides, and nothing piles up', async (t) => {
  const project = copyOfExample('development')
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
  const open = async () => {
    const page = await browser.newPage()
    page.setDefaultTimeout(180_000)
    await page.goto(origin)
    return page
  }
  const json = async (path) => (await fetch(origin + path)).json()

  const page = await open()
  await shows(page, 'Emma', 'reader')
  project.edit('mocks/handlers.ts', 'Emma', 'Ivanhoe')
  await shows(page, 'Ivanhoe', 'reader')
  project.edit('mocks/handlers.ts', 'reader', 'guest')
  await shows(page, 'Ivanhoe', 'guest')
  project.edit('mocks/handlers.ts', 'Ivanhoe', 'Middlemarch')
  await shows(page, 'Middlemarch', 'guest')
  await page.waitForFunction(() => globalThis.mockWorker?.listHandlers().length === 2)

  // In a new tab, since Next.js may still be reloading the first one.
  const fresh = await open()
  for (let reloads = 0; reloads < 2; reloads++) {
    await shows(fresh, 'Middlemarch', 'guest')
    await fresh.reload()
  }
  await shows(fresh, 'Middlemarch', 'guest')
  assert.deepEqual(await json('/api/books'), ['Middlemarch', 'Dracula'])
  assert.equal(await json('/api/count'), 2)
  assert.doesNotMatch(next.output(), LEFT_THE_MACHINE)
})

async function shows(page, title, name) {
  await page.getByRole('listitem').getByText(title).waitFor()
  await page.getByRole('heading', { name: `Hello ${name}` }).waitFor()
}
