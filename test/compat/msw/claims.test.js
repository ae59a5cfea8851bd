// The rows of the README's table "Against msw" that say what happens. Each library runs in its own process.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import http2 from 'node:http2'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { untilEnd } from '../../support/mocking.js'
import { listen, startRealServer } from '../../support/real-server.js'

const LIBRARIES = {
  standin: new URL('../../../dist/', import.meta.url).href,
  'msw 2': 'msw2',
  'msw 3': 'msw3',
}

/** Gives what `code` prints in each library, with a handler that answers "mocked" to /ask. */
async function printedBy(code, libraries = Object.keys(LIBRARIES)) {
  const run = async (name) => {
    const base = LIBRARIES[name]
    const [index, node] =
      name === 'standin' ? [`${base}index.mjs`, `${base}node.mjs`] : [base, `${base}/node`]
    const script = `
      const savedFetch = fetch
      const [{ http, HttpResponse }, { setupServer }] = await Promise.all([import('${index}'), import('${node}')])
      const server = setupServer(http.get('*/ask', () => HttpResponse.text('mocked')))
      server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' })
      console.log(await (async () => { ${code} })())
      process.exit()`
    const options = { cwd: import.meta.dirname }
    return (
      await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], options)
    ).stdout.trim()
  }
  return Promise.all(libraries.map(run))
}

const real = (t) =>
  untilEnd(
    t,
    startRealServer(() => new Response('real')),
  )

test('a fetch that was saved before listen() escapes msw', async (t) => {
  const code = `return (await savedFetch('${(await real(t)).origin}/ask')).text()`
  assert.deepEqual(await printedBy(code), ['mocked', 'real', 'real'])
})

test('node:http2 escapes msw 2', async (t) => {
  const { origin } = await untilEnd(
    t,
    listen(http2.createServer((_, response) => response.end('real'))),
  )
  const code = `return String(await (await import('node:http2')).connect('${origin}').request({ ':path': '/ask' }).toArray())`
  assert.deepEqual(await printedBy(code, ['standin', 'msw 2']), ['mocked', 'real'])
})

test('only standin can answer a child process', async (t) => {
  const child = `fetch('${(await real(t)).origin}/ask').then((it) => it.text()).then(console.log)`
  const code = `
    const { execFile } = await import('node:child_process')
    const options = (await server.share?.()) ?? {}
    return new Promise((done) => execFile(process.execPath, ['-e', "${child}"], options, (_, text) => done(text)))`
  assert.deepEqual(await printedBy(code), ['mocked', 'real', 'real'])
})

test('only standin remembers a miss that the app swallowed, and its nearest handler', async () => {
  const code = `
    await fetch('https://api.test/asks').catch(() => {})
    try { server.verify?.() } catch (error) { return /expected "ask"/.test(error.message) }
    return ['verify', 'requests', 'hold', 'explore'].some((name) => name in server)`
  assert.deepEqual(await printedBy(code), ['true', 'false', 'false'])
})
