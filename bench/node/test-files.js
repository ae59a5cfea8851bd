// What a mock costs each file of a test run: its import, 100 handlers, listen(), a request and close().
import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const FILES = 20
const PACKAGES = { standin: 'standin', 'msw 2': 'msw2', 'msw 3': 'msw3' }

const STUB = `beforeAll(() => {
  globalThis.fetch = async (url) => Response.json({ id: url.split('/').pop() })
})`

const mocksFor = (name, load) => `${load('{ http, HttpResponse }', name)}
${load('{ setupServer }', `${name}/node`)}
const server = setupServer(
  ...Array.from({ length: 100 }, (_, at) =>
    http.get('http://api.test/r' + at + '/:id', ({ request }) => HttpResponse.json({ id: request.url.split('/').pop() })),
  ),
)
beforeAll(() => server.listen())
afterEach(() => server.resetHandlers())
afterAll(() => server.close())`

const TEST = `test('is answered', async () => {
  expect(await (await fetch('http://api.test/r99/7')).json()).toEqual({ id: '7' })
})`

const installed = (path) => join(import.meta.dirname, 'node_modules', path)

const RUNNERS = {
  vitest: {
    extension: 'mjs',
    load: (names, from) => `import ${names} from '${from}'`,
    args: (root) => [
      installed('vitest/vitest.mjs'),
      'run',
      `--root=${root}`,
      '--globals',
      '--maxWorkers=1',
    ],
  },
  jest: {
    extension: 'cjs',
    load: (names, from) => `const ${names} = require('${from}')`,
    // The flag lets Jest load the ES modules that msw is made of or depends on.
    args: (rootDir) => [
      '--experimental-vm-modules',
      installed('jest/bin/jest.js'),
      '--runInBand',
      `--config=${JSON.stringify({ rootDir, transform: {} })}`,
    ],
  },
}

/** In milliseconds, with the runner's own start-up spread over the files. A failed test throws. */
export function timePerTestFile(runner, contender) {
  const { extension, load, args } = RUNNERS[runner]
  const root = join(import.meta.dirname, '.cache', runner)
  rmSync(root, { recursive: true, force: true })
  mkdirSync(root, { recursive: true })
  const mocks = contender in PACKAGES ? mocksFor(PACKAGES[contender], load) : STUB
  for (let file = 0; file < FILES; file++) {
    writeFileSync(join(root, `${file}.test.${extension}`), `${mocks}\n${TEST}\n`)
  }
  const began = performance.now()
  execFileSync(process.execPath, args(root), { stdio: 'pipe' })
  return (performance.now() - began) / FILES
}
