// Follows docs/tutorial.md in an empty folder. The tarball and the tools are installed above it.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { delimiter, join } from 'node:path'
import { it } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { launchChromium, pathOf } from '../../support/browsers.js'
import { example, OFFLINE } from '../../support/example.js'
import { filesOfGuide, writeFiles } from '../../support/guide.js'
import { listen } from '../../support/real-server.js'

const { folder, start } = example('test/cli/setup-projects/.cache/tutorial')
const text = readFileSync(join(root, 'docs/tutorial.md'), 'utf8')
const blocksOf = (language) =>
  Array.from(text.matchAll(/^```(\w*)\n(.*?)^```/gms))
    .filter((it) => it[1] === language)
    .map((it) => it[2])

function shell(command) {
  const PATH = join(import.meta.dirname, 'node_modules/.bin') + delimiter + process.env.PATH
  const own = { PATH, NO_COLOR: '1', CHROMIUM_PATH: pathOf('Chromium'), npm_config_offline: 'true' }
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined, ...OFFLINE, ...own }
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: folder,
    env,
    shell: true,
    encoding: 'utf8',
  })
  return { status, output: stdout + stderr }
}

function passes(command, expected = /^/) {
  const { status, output } = shell(command)
  assert.equal(status, 0, output)
  assert.match(output, expected)
}

it('the tutorial works as it is printed', async (t) => {
  const [setUp, develop, unit, endToEnd] = blocksOf('sh').map((block) => block.trim())
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const listOnly = (_, names) => `npm pkg set ${names.replace(/\S+/g, '"devDependencies.$&=*"')}`
  for (const line of setUp.split('\n'))
    passes(line.replace(/npm install --save-dev (.*)/, listOnly))

  // The tutorial's own port may be taken on this machine.
  const free = await listen(createServer())
  await free.close()
  const files = { ...filesOfGuide('tutorial.md'), 'index.html': blocksOf('html')[0] }
  const config = files['playwright.config.js'].replaceAll('4173', new URL(free.origin).port)
  writeFiles(folder, { ...files, 'playwright.config.js': config })

  assert.equal(develop, 'npm run dev')
  const vite = start('../../../node_modules/vite/bin/vite.js', ['--host', '127.0.0.1'])
  t.after(vite.stop)
  const browser = await launchChromium()
  t.after(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  await page.goto((await vite.printed(/http:\S+:\d+\//))[0])
  await page.getByText('Buy milk').waitFor()
  await page.getByRole('button', { name: 'Add a walk' }).click()
  await page.getByText('Buy milk, Take a walk').waitFor()
  await page.getByRole('button', { name: /^standin/ }).click()
  await page.getByRole('combobox', { name: 'Scenario' }).selectOption('outage')
  await page.reload()
  await page.getByText('The list is not available.').waitFor()
  await vite.stop()

  passes(unit, /Tests +3 passed/)
  writeFiles(folder, { 'src/api.js': files['src/api.js'].replace('/todos', '/todo') })
  const misspelt = shell(unit).output.replaceAll(`${folder}/`, '')
  for (const line of blocksOf('')[0].trim().split('\n'))
    assert.ok(misspelt.includes(line.trim()), misspelt)
  writeFiles(folder, { 'src/api.js': files['src/api.js'] })

  passes(endToEnd, /2 passed/)
})
