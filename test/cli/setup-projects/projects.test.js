// Runs `setup` on small projects, and then the real tools on what it left.
import assert from 'node:assert/strict'
import { rmSync } from 'node:fs'
import { after, before, describe, it } from 'node:test'
import { launchChromium, pathOf } from '../../support/browsers.js'
import { example } from '../../support/example.js'
import { writeFiles } from '../../support/guide.js'
import { develop, LOOPBACK_ONLY } from '../../integrations/storybook/storybook.js'
import { manifest } from '../setup/cli.js'

const PLAYWRIGHT = '@playwright/test/cli.js'
const JEST = 'jest/bin/jest.js'
const TSC = 'typescript/bin/tsc'

/** A project inside this folder, where it finds the tools. */
function setUp(name, files) {
  const { folder, start } = example(`test/cli/setup-projects/.cache/${name}`)
  const project = { start: (script, ...rest) => start(`../../../node_modules/${script}`, ...rest) }
  project.passes = async (expected, script, ...args) => {
    const env = { NO_COLOR: '1', BROWSER_PATH: pathOf('Chromium') }
    const { status, output } = await project.start(script, args, env).exited
    assert.equal(status, 0, output)
    assert.match(output, expected)
  }
  before(() => {
    rmSync(folder, { recursive: true, force: true })
    writeFiles(folder, files)
    return project.passes(/^(?![^]*To do)Found/, 'standin/dist/cli/main.mjs', 'setup')
  })
  return project
}

const UNIT_TESTS = `
const ask = () => fetch('https://api.test/user')
test('a scenario answers', async () => {
  mock.scenario('signedOut')
  expect((await ask()).status).toBe(401)
})
test('the handlers answer', async () => {
  expect(await (await ask()).json()).toEqual({ name: 'Ada' })
  expect(mock).toHaveReceived('GET /user')
})`

const PLAYWRIGHT_CONFIG = `export default {
  testDir: 'e2e',
  timeout: 120_000,
  use: { launchOptions: { executablePath: process.env.BROWSER_PATH } },
}`

const PLAYWRIGHT_TESTS = `
const ask = "fetch('https://api.test/user').then((response) => response.status)"
test('the handlers answer', async ({ page }) => expect(await page.evaluate(ask)).toBe(200))
test('a scenario answers', async ({ page, network }) => {
  network.scenario('signedOut')
  expect(await page.evaluate(ask)).toBe(401)
})`

describe('TypeScript with Vite, Vitest, Playwright and Storybook', () => {
  const project = setUp('vite', {
    'package.json': manifest('vite vitest @playwright/test storybook', { sideEffects: false }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'nodenext',
        verbatimModuleSyntax: true,
        types: ['node'],
      },
      include: ['.', '.storybook/*'],
    }),
    'vite.config.ts': "import { defineConfig } from 'vite'\n\nexport default defineConfig({})\n",
    'index.html': '<body><script type="module" src="/src/main.ts"></script></body>',
    'src/main.ts': "import { user } from './user.js'\ndocument.body.append(user())",
    'src/user.ts': `export function user() {
      const line = document.createElement('p')
      fetch('https://api.test/user').then(async (it) => line.append(it.status + ' ' + (await it.text())))
      return line
    }`,
    'src/user.test.ts': `import { expect, test } from 'vitest'\nimport { mock } from '../mocks/vitest.js'${UNIT_TESTS}`,
    'src/plain.test.ts': `import { expect, test } from 'vitest'
      test('needs no import', async () => expect((await fetch('https://api.test/user')).ok).toBe(true))`,
    'src/user.stories.ts': `import { user } from './user.js'
      export default { title: 'user', render: user }
      export const Known = {}
      export const Unknown = { parameters: { mocks: { scenario: 'signedOut' } } }`,
    '.storybook/main.ts':
      "export default { framework: '@storybook/html-vite', stories: ['../src/*.stories.ts'] }",
    'playwright.config.ts': PLAYWRIGHT_CONFIG,
    'e2e/user.spec.ts': `import { expect, test } from '../mocks/playwright.js'${PLAYWRIGHT_TESTS}`,
  })
  let browser
  before(async () => (browser = await launchChromium({ args: LOOPBACK_ONLY })))
  after(() => browser.close())

  async function shownAt(url) {
    const page = await browser.newPage()
    page.setDefaultTimeout(120_000)
    await page.goto(url)
    const text = await page
      .getByText(/^\d{3}\b/)
      .and(page.locator('p'))
      .textContent()
    await page.close()
    return text
  }

  it('type-checks', () => project.passes(/^$/, TSC))
  it('Vitest', () => project.passes(/Tests +3 passed/, 'vitest/vitest.mjs', 'run', 'src'))
  it('Playwright', () => project.passes(/2 passed/, PLAYWRIGHT, 'test'))

  it('Vite', async (t) => {
    const server = project.start('vite/bin/vite.js', ['--host', '127.0.0.1'])
    t.after(server.stop)
    const [url] = await server.printed(/http:\S+:\d+\//)
    assert.equal(await shownAt(url), '200 {"name":"Ada"}')
  })

  it('Storybook', async (t) => {
    const { url, close } = await develop(project)
    t.after(close)
    assert.equal(await shownAt(`${url}iframe.html?id=user--known`), '200 {"name":"Ada"}')
    assert.equal(await shownAt(`${url}iframe.html?id=user--unknown`), '401 ')
  })
})

describe('CommonJS with Jest and Playwright, and no compiler', () => {
  const project = setUp('commonjs', {
    'package.json': manifest('jest @playwright/test', { type: undefined }),
    'src/user.test.js': `const { mock } = require('../mocks/jest')${UNIT_TESTS}`,
    'playwright.config.mjs': PLAYWRIGHT_CONFIG,
    'e2e/user.spec.js': `const { expect, test } = require('../mocks/playwright')${PLAYWRIGHT_TESTS}`,
  })
  it('Jest', () => project.passes(/Tests: +2 passed/, JEST, 'user.test'))
  it('Playwright', () => project.passes(/2 passed/, PLAYWRIGHT, 'test'))
})

describe('ts-jest, configured in package.json with a root of its own', () => {
  const jest = { rootDir: 'src', transform: { '\\.ts$': 'ts-jest' } }
  const project = setUp('ts-jest', {
    'package.json': manifest('jest ts-jest', { type: undefined, jest }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'commonjs', target: 'es2022', types: ['jest'] },
    }),
    'src/user.test.ts': `import { mock } from '../mocks/jest'${UNIT_TESTS}`,
  })
  it('Jest', () => project.passes(/Tests: +2 passed/, JEST))
})
