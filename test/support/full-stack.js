// What must hold in each framework. Its app lists the books on the server, and greets the user in the page.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { launchChromium } from './browsers.js'
import { LEFT_THE_MACHINE } from './project-copy.js'

const HANDLERS = 'mocks/handlers.ts'

export function addHandlers(project) {
  project.write(HANDLERS, readFileSync(join(import.meta.dirname, 'library-handlers.ts')))
}

/** Resolves once `check` passes. A dev server tells nobody outside when it has taken up an edit. */
export async function eventually(check) {
  const deadline = Date.now() + 120_000
  for (;;) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > deadline) throw error
      await new Promise((resolve) => setTimeout(resolve, 50))
    }
  }
}

/** `server` is the running tool, which has printed `origin`. */
export async function proveFullStack(t, project, server, origin) {
  const browser = await launchChromium({
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  })
  t.after(() => browser.close())
  const context = await browser.newContext()
  context.setDefaultTimeout(120_000)
  const complaints = []
  context.on('console', (message) => {
    if (/hydrat|\[standin\]/i.test(message.text())) complaints.push(message.text())
  })

  const rendered = async () => {
    const html = await (await fetch(origin, { headers: { accept: 'text/html' } })).text()
    return Array.from(html.matchAll(/<li>([^<]*)/g), ([, title]) => title)
  }
  const open = async (name) => {
    const page = await context.newPage()
    await page.goto(origin, { waitUntil: 'commit' })
    await page.getByRole('heading', { name: `Hello ${name}` }).waitFor()
    return page
  }
  const control = async (path) => (await fetch(`${origin}/__standin/${path}`)).json()

  // Each step builds on the last, so the first failure ends the test.
  const step = (name, check) =>
    check().catch((cause) => {
      throw new Error(`Not true: ${name}. The server printed:\n${server.output()}`, { cause })
    })

  await step('the first render is mocked', async () => {
    assert.deepEqual(await rendered(), ['Emma'])
  })

  await step('the page’s request is mocked, and both are in one journal', async () => {
    await (await open('Ada')).close()
    const sides = (await control('requests')).map(({ side, url }) => `${side} ${url}`)
    assert.ok(sides.includes('server https://api.test/books'), String(sides))
    assert.ok(sides.includes('browser https://api.test/user'), String(sides))
  })

  await step('what the page posts is in the next render', async () => {
    const page = await open('Ada')
    const post = { method: 'POST', body: 'Ivanhoe' }
    await page.evaluate(async (init) => void (await fetch('https://api.test/books', init)), post)
    assert.deepEqual(await rendered(), ['Emma', 'Ivanhoe'])
    await page.close()
  })

  await step('a scenario from the panel acts on both sides', async () => {
    const page = await open('Ada')
    const choose = async (label, name) => {
      await page.getByRole('combobox', { name: 'Scenario', exact: true }).selectOption(label)
      await eventually(async () => assert.equal((await control('scenario')).name, name))
    }
    await page.getByRole('button', { name: /^standin/ }).click()
    await choose({ label: 'abroad' }, 'abroad')
    assert.deepEqual(await rendered(), ['Candide'])
    await (await open('Zadig')).close()
    await choose({ index: 0 }, null)
    await page.close()
  })

  await step('nothing was a miss, and no page complained', async () => {
    assert.deepEqual(await control('verify'), { ok: true, failures: [] })
    assert.deepEqual(complaints, [])
    assert.equal(server.output().match(/standin/gi).length, 3)
  })

  await step('an edit is applied on both sides', async () => {
    project.edit(HANDLERS, /Emma([^]*)Ada/, 'Dracula$1Grace')
    await eventually(async () => assert.deepEqual(await rendered(), ['Dracula']))
    await (await open('Grace')).close()
  })

  await step('a broken edit keeps the last good handlers, and shows why', async () => {
    project.edit(
      HANDLERS,
      'export const handlers',
      `throw new Error('Oops')\nexport const handlers`,
    )
    await server.printed(/did not load, so the last good handlers stay\.\s+Oops/)
    assert.deepEqual(await rendered(), ['Dracula'])
    const page = await open('Grace')
    await page.locator('standin-problem', { hasText: 'Oops' }).waitFor()
    project.edit(HANDLERS, `throw new Error('Oops')`, '')
    await page.locator('standin-problem').waitFor({ state: 'detached' })
  })

  assert.doesNotMatch(server.output(), LEFT_THE_MACHINE)
}
