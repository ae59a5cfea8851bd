import assert from 'node:assert/strict'
import { cpSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { serveFolder } from '../../../scripts/serve-folder.js'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'
import { handlersFile, launch, serve } from '../../support/serve.js'
import { packTarball } from '../../support/tarball.js'
import { emptyFolder, runIn, snapshotRepository } from './project.js'

const SOURCES = {
  'the packed tarball': packTarball,
  'a git URL': async () => `git+${pathToFileURL(await snapshotRepository())}`,
}

const greeting = (client) => ({ name: 'Zoë', sent: `by ${client}` })

async function askInPage() {
  const { setupWorker } = await import('/standin/browser.mjs')
  const handlers = globalThis.createHandlers(await import('/standin/index.mjs'))
  await setupWorker(...handlers).start({ onUnhandledRequest: 'error' })

  const url = 'https://api.test/greet/Zoë'
  const xhr = new XMLHttpRequest()
  await new Promise((onloadend) => {
    xhr.open('POST', url)
    Object.assign(xhr, { onloadend, responseType: 'json' }).send('by XHR')
  })
  const image = Object.assign(new Image(), { src: 'https://api.test/badge' })
  await image.decode()
  return {
    fetch: await (await fetch(url, { method: 'POST', body: 'by fetch' })).json(),
    xhr: xhr.response,
    image: [image.naturalWidth, image.naturalHeight],
  }
}

for (const [name, createSource] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    const project = emptyFolder()
    const modules = join(project, 'node_modules')
    let installed

    before(async () => {
      writeFileSync(join(project, 'package.json'), '{}')
      await runIn(project, 'npm', 'install', await createSource())
      installed = readdirSync(modules).filter((entry) => !entry.startsWith('.'))
      cpSync(join(import.meta.dirname, 'consumer'), project, { recursive: true })
      symlinkSync(join(root, 'node_modules/axios'), join(modules, 'axios'), 'junction')
    })

    test('it is one package, with only its build and its manual in it', () => {
      assert.deepEqual(installed, ['standin'])
      const files = readdirSync(join(modules, 'standin')).filter((file) => !file.endsWith('.md'))
      const expected = [
        'LICENSE',
        'browser',
        'dist',
        'docs',
        'jest',
        'legacy',
        'llms.txt',
        'native',
        'node',
        'package.json',
      ]
      assert.deepEqual(files.sort(), expected)
    })

    for (const script of ['by-import.mjs', 'by-require.cjs']) {
      test(`the handlers answer fetch and axios in Node, ${script}`, async () => {
        // Jest cannot require an ES module either, so the CommonJS build has to be a real one.
        const output = await runIn(project, 'node', '--no-experimental-require-module', script)
        assert.deepEqual(JSON.parse(output), { fetch: greeting('fetch'), axios: greeting('axios') })
      })
    }

    test('it serves TypeScript on a port, and says that a schema needs graphql', async (t) => {
      const bin = join(modules, 'standin/dist/cli/main.mjs')
      const files = {
        'handlers.ts': handlersFile(`http.get('/', (): Response => new Response('served'))`),
        'a.graphql': 'type Query { a: Int }',
      }
      assert.equal(await (await serve(t, ['handlers.ts'], files, { bin })).text('/'), 'served')
      await launch(t, ['a.graphql', '--port', '0'], files, { bin }).line(
        /needs the package "graphql"/,
      )
    })

    test('the same handlers answer fetch, XHR and an image in Chromium', async (t) => {
      await runIn(project, 'npm', 'exec', '--no', '--', 'standin', 'init', 'public')
      const site = await serveFolder({
        '/standin/': join(modules, 'standin/dist'),
        '/': join(project, 'public'),
      })
      t.after(site.close)
      const browser = await launchChromium()
      t.after(() => browser.close())
      const page = await browser.newPage()
      await page.goto(site.url)
      assert.deepEqual(await page.evaluate(askInPage), {
        fetch: greeting('fetch'),
        xhr: greeting('XHR'),
        image: [31, 17],
      })
    })
  })
}
