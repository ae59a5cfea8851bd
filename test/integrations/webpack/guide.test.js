// Runs the files of docs/webpack.md as they are printed there.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { before, it } from 'node:test'
import { launchChromium } from '../../support/browsers.js'
import { example } from '../../support/example.js'
import { filesOfGuide, writeFiles } from '../../support/guide.js'

const { folder, run, start } = example('test/integrations/webpack/.cache/app')
const WEBPACK = 'webpack/bin/webpack.js'

before(() => {
  rmSync(folder, { recursive: true, force: true })
  writeFiles(folder, {
    ...filesOfGuide('webpack.md'),
    'package.json': '{ "private": true }',
    'src/index.js': `fetch('https://api.test/user')
      .then((response) => response.json())
      .then(({ name }) => document.body.append('Hello, ' + name))`,
  })
  symlinkSync(join(import.meta.dirname, 'node_modules'), join(folder, 'node_modules'), 'junction')
  assert.equal(run('standin/dist/cli/main.mjs', ['setup']).status, 0)
})

it('the development server mocks the first request, takes an edit, and has no misses', async (t) => {
  const server = start(WEBPACK, ['serve', '--host', '127.0.0.1', '--port', 'auto'])
  t.after(server.stop)
  const [url] = await server.printed(/http:\/\/127\.0\.0\.1:\d+\//)
  const browser = await launchChromium()
  t.after(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  const complaints = []
  page.on('console', (message) => {
    const isComplaint = /warning|error/.test(message.type()) && message.text().includes('[standin]')
    if (isComplaint) complaints.push(message.text())
  })
  const connected = page.waitForEvent('console', (line) => line.text().endsWith('] connected'))
  await page.goto(url)
  await page.getByText('Hello, Ada').waitFor()
  await connected

  const handlers = readFileSync(join(folder, 'mocks/handlers.js'), 'utf8')
  writeFiles(folder, { 'mocks/handlers.js': handlers.replace('Ada', 'Grace') })
  await page.getByText('Hello, Grace').waitFor()
  assert.deepEqual(complaints, [])
  assert.doesNotMatch(server.output(), /WARNING/)
})

it('a build holds nothing of standin', () => {
  const { status, output } = run(WEBPACK)
  assert.equal(status, 0, output)
  assert.deepEqual(readdirSync(join(folder, 'dist')), ['index.html', 'main.js'])
  assert.doesNotMatch(readFileSync(join(folder, 'dist/main.js'), 'utf8'), /standin/)
})
