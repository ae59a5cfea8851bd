import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { describe, test } from 'node:test'
import { promisify } from 'node:util'

const node = (...args) =>
  promisify(execFile)(process.execPath, args, { cwd: import.meta.dirname, timeout: 60_000 })

describe('DOM emulators', { concurrency: true }, () => {
  for (const emulator of ['jsdom', 'happy-dom']) {
    test(emulator, async () => {
      const { stdout } = await node('dom/emulator.js', emulator)
      assert.equal(stdout.match(/^passed/gm).length, 2)
    })
  }

  test('Jest with jsdom', async () => {
    const config = { testEnvironment: 'jsdom', testRegex: 'jest\\.spec\\.cjs$', transform: {} }
    const jest = 'node_modules/jest/bin/jest.js'
    const { stderr } = await node(jest, '--runInBand', '--config', JSON.stringify(config))
    assert.match(stderr, /Tests: +3 passed, 3 total/)
  })
})

test('a runtime with no events, as React Native was, can import it and make a link', async () => {
  const { stdout } = await node(
    '--eval',
    `new Response()
    for (const name of ['EventTarget', 'Event', 'MessageEvent', 'BroadcastChannel']) delete globalThis[name]
    const { ws } = require('../../../dist/index.cjs')
    console.log(ws.link('wss://chat.test').addEventListener('connection', () => {}).kind)`,
    '--input-type=commonjs',
  )
  assert.equal(stdout, 'websocket\n')
})
