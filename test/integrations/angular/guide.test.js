// Follows docs/angular.md in the app that `ng new` writes.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { before, it } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { launchChromium } from '../../support/browsers.js'
import { example } from '../../support/example.js'
import { filesOfGuide, writeFiles } from '../../support/guide.js'

const { folder, run, start } = example('test/integrations/angular/.cache/app')
const NG = '@angular/cli/bin/ng.js'
const read = (name) => readFileSync(join(folder, name), 'utf8')

const APP = `
import { HttpClient } from '@angular/common/http'
import { Component, inject } from '@angular/core'
import { toSignal } from '@angular/core/rxjs-interop'

@Component({ selector: 'app-root', template: '<h1>Hello, {{ user()?.name }}</h1>' })
export class App {
  user = toSignal(inject(HttpClient).get<{ name: string }>('https://api.test/user'))
}`

function passes(runner, script, ...args) {
  const { status, output } = runner(script, args, { NO_COLOR: '1' })
  assert.equal(status, 0, output)
  return output
}

before(() => {
  rmSync(folder, { recursive: true, force: true })
  const flags = '--directory .cache/app --defaults --skip-git --skip-install --ssr=false'
  passes(example('test/integrations/angular').run, NG, 'new', 'app', ...flags.split(' '))
  symlinkSync(join(import.meta.dirname, 'node_modules'), join(folder, 'node_modules'), 'junction')
  passes(run, 'standin/dist/cli/main.mjs', 'setup')

  const workspace = JSON.parse(read('angular.json'))
  const { build, test } = workspace.projects.app.architect
  const [, additions] = /```json\n(.*?)```/s.exec(
    readFileSync(join(root, 'docs/angular.md'), 'utf8'),
  )
  Object.assign(build.configurations.development, JSON.parse(additions))
  test.options = { setupFiles: ['mocks/vitest.ts'] }
  rmSync(join(folder, 'src/app/app.spec.ts'))
  writeFiles(folder, {
    ...filesOfGuide('angular.md'),
    'angular.json': JSON.stringify(workspace),
    'tsconfig.spec.json': read('tsconfig.spec.json').replace(
      '"include": [',
      '$&"mocks/vitest.ts",',
    ),
    'src/app/app.ts': APP,
  })
})

it('ng serve mocks the first request, takes an edit, and has no misses', async (t) => {
  const server = start(NG, ['serve', '--host', '127.0.0.1', '--port', '0'])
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
  const connected = page.waitForEvent('console', (line) => line.text() === '[vite] connected.')
  await page.goto(url)
  await page.getByText('Hello, Ada').waitFor()
  await connected

  writeFiles(folder, { 'mocks/handlers.ts': read('mocks/handlers.ts').replace('Ada', 'Grace') })
  await page.getByText('Hello, Grace').waitFor()
  assert.deepEqual(complaints, [])
  assert.doesNotMatch(server.output(), /warning/i)
})

it('ng test has the mocks', () => {
  assert.match(passes(run, NG, 'test', '--no-watch'), /Tests +1 passed/)
})

it('a production build holds nothing of standin', () => {
  passes(run, NG, 'build')
  const files = readdirSync(join(folder, 'dist/app/browser'))
  assert.ok(files.includes('index.html'))
  for (const name of files) assert.doesNotMatch(read(`dist/app/browser/${name}`), /standin/, name)
})
