import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { root } from '../../../scripts/setup.js'

const require = createRequire(import.meta.url)
const manifest = require('standin/package.json')
const EXPORT_NAMES = JSON.parse(readFileSync(new URL('export-names.json', import.meta.url)))

const esm = { ...(await import('standin')), ...(await import('standin/node')) }
const cjs = { ...require('standin'), ...require('standin/node') }

const targetsOf = (entry) =>
  typeof entry === 'string' ? [entry] : Object.values(entry ?? {}).flatMap(targetsOf)

test('nothing runs on install, and nothing else is installed', () => {
  // npm runs `prepare` for a git URL, which has no build yet, and never for a published package.
  const scripts = Object.keys(manifest.scripts).filter((name) => /^(pre|post)?install$/.test(name))
  assert.deepEqual(scripts, [])
  assert.deepEqual({ ...manifest.dependencies, ...manifest.optionalDependencies }, {})
})

test('every file that package.json names is built', () => {
  const { main, module, types, typesVersions, exports, bin } = manifest
  const files = targetsOf([main, module, types, typesVersions, exports, bin])
  assert.deepEqual(
    files.filter((file) => !existsSync(join(root, file))),
    [],
  )
})

// The mapper "^(\.{1,2}/.*)\.js$" is common in Jest projects, and breaks ".cjs" and ".mjs".
test('the library loads its own files only by paths that end in .js', () => {
  const paths = ['dist', 'dist/cjs', 'dist/esm']
    .flatMap((folder) => readdirSync(join(root, folder)).map((file) => join(root, folder, file)))
    .filter((file) => /\.[cm]?js$/.test(file))
    .flatMap((file) => [
      ...readFileSync(file, 'utf8').matchAll(/\b(?:from |import |import\(|require\()"(\..*?)"/g),
    ])
    .map(([, path]) => path)
  assert.ok(paths.includes('./cjs/core.js') && paths.includes('./share.js'))
  assert.deepEqual(
    paths.filter((path) => /\.[cm]js$/.test(path)),
    [],
  )
})

// An isomorphic build resolves the other platform's entry too, even behind a guard.
test('every entry resolves, whatever conditions a bundler sets', () => {
  const script = `for (const entry of ${JSON.stringify(Object.keys(EXPORT_NAMES))}) {
    require.resolve(entry)
    import.meta.resolve(entry)
  }`
  const prelude = `import { createRequire } from 'node:module'
    const require = createRequire(import.meta.url)`
  for (const condition of ['browser', 'react-native', 'worker', 'edge-light', 'react-server']) {
    const args = [`--conditions=${condition}`, '--input-type=module', '-e', `${prelude}\n${script}`]
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
    assert.equal(status, 0, `${condition}: ${stderr}`)
  }
})

// A name is permanent once it is released. To add one, add it to export-names.json.
describe('export names', () => {
  const entries = Object.keys(manifest.exports)
    .filter((path) => !/\.js(on)?$/.test(path) && manifest.exports[path].default)
    .map((path) => path.replace('.', 'standin'))

  test('the snapshot lists every entry', () => {
    assert.deepEqual(Object.keys(EXPORT_NAMES).sort(), entries.sort())
  })

  for (const [entry, { values, types }] of Object.entries(EXPORT_NAMES)) {
    test(entry, async () => {
      // These load only inside their runner, where test/integrations/test-runners checks them.
      // The hook would take over this process's requests, and test/transports/bridge checks it.
      if (!['standin/vitest', 'standin/jest', 'standin/register'].includes(entry)) {
        assert.deepEqual(Object.keys(await import(entry)).sort(), values)
        assert.deepEqual(Object.keys(require(entry)).sort(), values)
      }

      const declarations = readFileSync(require.resolve(entry).replace(/cjs$/, 'd.cts'), 'utf8')
      const lists = [...declarations.matchAll(/^export (?:type )?\{(.*)\}/gm)]
      const listed = lists.flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? [])
      const inline =
        declarations.match(
          /(?<=^export (declare )?(abstract )?(class|const|enum|function|interface|type) )\w+/gm,
        ) ?? []
      assert.deepEqual([...new Set([...listed, ...inline])].sort(), [...values, ...types].sort())
    })
  }
})

for (const [title, maker, user] of [
  ['made by CommonJS, used by ESM', cjs, esm],
  ['made by ESM, used by CommonJS', esm, cjs],
]) {
  describe(title, () => {
    const { http, HttpResponse } = maker
    const text = async (path) => (await fetch(`https://api.test${path}`)).text()

    function listen(t, library, ...handlers) {
      const server = library.setupServer(...handlers)
      server.listen({ onUnhandledRequest: 'error' })
      t.after(() => server.close())
      return server
    }

    test('instanceof holds', () => {
      assert.notEqual(maker.HttpHandler, user.HttpHandler)
      const handler = http.get('/', () => {})
      assert.ok(handler instanceof user.HttpHandler && handler instanceof user.RequestHandler)
      assert.ok(HttpResponse.json({}) instanceof user.HttpResponse)
      assert.throws(() => http.get(), user.StandinError)
      assert.ok(!(new Response() instanceof user.HttpResponse))
      assert.ok(!(handler instanceof class extends user.HttpHandler {}))
    })

    test('handlers answer, with params, once and shared responses', async (t) => {
      const shared = HttpResponse.text('shared')
      const server = listen(
        t,
        user,
        http.get('*/:id', ({ params }) => HttpResponse.text(params.id), { once: true }),
        user.http.get('*', () => shared),
      )
      assert.deepEqual(
        [await text('/a'), await text('/b'), await text('/c')],
        ['a', 'shared', 'shared'],
      )
      server.restoreHandlers()
      assert.equal(await text('/d'), 'd')
    })

    test('two servers share the network, and close in any order', async (t) => {
      const realFetch = globalThis.fetch
      const first = listen(
        t,
        maker,
        http.get('*/first', () => HttpResponse.text('1')),
      )
      const second = listen(
        t,
        user,
        http.get('*/second', () => HttpResponse.text('2')),
      )
      assert.deepEqual([await text('/first'), await text('/second')], ['1', '2'])
      first.close()
      assert.equal(await text('/second'), '2')
      second.close()
      assert.equal(globalThis.fetch, realFetch)
    })
  })
}

test('CommonJS loads a protocol when it is first used, and not before', () => {
  const script = `
    const { basename } = require('node:path')
    const isLoaded = (name) => Object.keys(require.cache).some((file) => basename(file) === name + '.js')
    const print = () => console.log(['graphql', 'websocket', 'sse', 'imitation'].filter(isLoaded).join())
    const standin = require('standin')
    require('standin/node').setupServer(standin.http.get('*', () => new Response())).listen()
    fetch('https://api.test').then(() => {
      print()
      standin.ws.link('wss://api.test')
      print()
    })`
  const { stdout } = spawnSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' })
  assert.equal(stdout, '\nwebsocket\n')
})
