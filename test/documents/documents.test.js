import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { decodeDocument } from '../../src/documents/decode.ts'
import { parseJson } from '../../src/documents/json.ts'
import { readDocument } from '../../src/documents/read.ts'
import { writeAtomically } from '../../src/documents/write.ts'
import { startMocking, untilEnd } from '../support/mocking.js'
import { startRealServer } from '../support/real-server.js'
import { scratchFolder } from '../support/scratch-folder.js'

const TEXT = '{\n  "name": "Zoë 🦊"\n}\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')
const INVALID = 'ERR_STANDIN_INVALID_DOCUMENT'
const UNREADABLE = 'ERR_STANDIN_UNREADABLE_DOCUMENT'

test('text is the same however it was saved', () => {
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    for (const mark of ['', '\uFEFF', '\uFEFF\uFEFF']) {
      const text = mark + TEXT.replaceAll('\n', lineEnd)
      for (const content of [text, Buffer.from(text), utf16(text), utf16(text).swap16()]) {
        assert.equal(decodeDocument('a.json', content).text, TEXT)
      }
    }
  }
})

test('bytes that are no Unicode text are refused, with the cause', () => {
  for (const [bytes, message] of [
    [Buffer.from('{\r\n"é"}', 'latin1'), /a\.json:2:2: This is not valid UTF-8/],
    [utf16(TEXT).subarray(0, 9), /a\.json:2:3: This is not valid UTF-16LE/],
    [gzipSync(TEXT), /compressed archive/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), /UTF-32/],
  ]) {
    assert.throws(() => decodeDocument('a.json', bytes), { code: INVALID, message })
  }
})

test('broken JSON is reported with its line and column', () => {
  for (const [text, message] of [
    [' \n', /a\.json: It is empty/],
    ['{\n  "a": 1\n  "b": 2\n}', /a\.json:3:3: .*comma expected/],
    ['{\n  "a": [1,]\n}', /a\.json:2:11: .*comma before/],
    ['{\n  // why\n}', /a\.json:2:3: .*comment/],
    ['{\n  "a": "cut', /a\.json:2:8: .*ends too early/],
    ['{\n<<<<<<< HEAD\n}', /a\.json:2:1: .*merge conflict/],
    ['<!doctype html>', /a\.json:1:1: .*HTML/],
    ['['.repeat(1e6), /a\.json:1:501: The nesting is over the limit of 500/],
  ]) {
    assert.throws(() => parseJson({ name: 'a.json', text }), { code: INVALID, message })
  }
})

test('brackets in strings are no nesting, and __proto__ is only a key', () => {
  const brackets = `\\"${'['.repeat(600)}`
  const value = parseJson({ name: 'a', text: `{"__proto__":{"a":${JSON.stringify(brackets)}}}` })
  assert.deepEqual(Object.entries(value), [['__proto__', { a: brackets }]])
  assert.equal(value.a, undefined)
})

test('a file is read by path or URL, up to a limit', async (t) => {
  const folder = scratchFolder(t)
  const file = join(folder, 'a #1%.json')
  fs.writeFileSync(file, utf16(TEXT))
  const url = pathToFileURL(file)
  for (const location of [file, url, url.href]) {
    assert.deepEqual(await readDocument(location), { name: file, text: TEXT, url })
  }
  const refuses = (reading, message) => assert.rejects(reading, { code: UNREADABLE, message })
  await refuses(readDocument(file, { maxBytes: 10 }), /limit of 10 bytes/)
  await refuses(readDocument(folder), /is a folder/)
  await refuses(readDocument(join(folder, 'none')), /none: There is no such file/)
})

test('a URL loads while mocks refuse unhandled requests', async (t) => {
  const endless = { pull: (controller) => controller.enqueue(new Uint8Array(1000)) }
  const { origin } = await untilEnd(
    t,
    startRealServer(({ url }) => {
      if (url.endsWith('/moved')) return Response.redirect(`${origin}/a.json`)
      if (url.endsWith('/endless')) return new Response(new ReadableStream(endless))
      return url.endsWith('/a.json') ? new Response(utf16(TEXT)) : new Response('', { status: 404 })
    }),
  )
  const server = startMocking(t)
  const { text, url } = await readDocument(`${origin}/moved`)
  assert.deepEqual([text, url.href], [TEXT, `${origin}/a.json`])
  const refuses = (reading, message) => assert.rejects(reading, { code: UNREADABLE, message })
  await refuses(readDocument(`${origin}/moved`, { redirect: 'error' }), /download failed/)
  await refuses(readDocument(`${origin}/endless`, { maxBytes: 5000 }), /limit of 5000 bytes/)
  await refuses(readDocument(`${origin}/b?token=abc`), /token=\[redacted\]: .* answered 404/)
  assert.deepEqual(server.requests(), [])
  server.verify()
})

test('a download that stalls is given up, even if fetch has lost its signal', async (t) => {
  const cancel = t.mock.fn()
  t.mock.method(globalThis, 'fetch', async () => new Response(new ReadableStream({ cancel })))
  await assert.rejects(
    readDocument('https://api.test/a', { maxSeconds: 0 }),
    /took more than 0 seconds/,
  )
  assert.equal(cancel.mock.callCount(), 1)
})

test('an atomic write goes through a link, keeps the mode and leaves no draft', (t) => {
  const folder = scratchFolder(t)
  const [file, link] = [join(folder, 'new', 'a.json'), join(folder, 'link.json')]
  writeAtomically(file, 'one')
  fs.chmodSync(file, 0o600)
  fs.symlinkSync(file, link)
  writeAtomically(link, 'two')
  assert.equal(fs.readFileSync(file, 'utf8'), 'two')
  assert.equal(fs.statSync(file).mode & 0o777, 0o600)
  assert.throws(() => writeAtomically(join(folder, 'new'), 'three'), { code: 'EISDIR' })
  assert.deepEqual(fs.readdirSync(folder), ['link.json', 'new'])
})
