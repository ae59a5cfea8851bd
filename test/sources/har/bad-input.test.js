import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { getResponse } from 'standin'
import { fromHar } from 'standin/har'
import { scratchFolder } from '../../support/scratch-folder.js'
import { API, archive, entry, posted } from './archives.js'

const INVALID = 'ERR_STANDIN_INVALID_DOCUMENT'

test('an archive is the same in any form and encoding', async (t) => {
  const har = archive(entry('GET /a', 'Zoë\r\n'))
  const text = `\uFEFF${JSON.stringify(har, null, 2).replaceAll('\n', '\r\n')}`
  const bytes = Uint8Array.from(Buffer.from(text, 'utf16le'))
  const file = join(scratchFolder(t), 'a.har')
  writeFileSync(file, bytes)
  for (const source of [
    har,
    { default: har },
    text,
    bytes,
    bytes.buffer,
    file,
    pathToFileURL(file),
  ]) {
    const response = await getResponse(fromHar(source), new Request(`${API}/a`))
    assert.equal(await response.text(), 'Zoë\r\n')
  }
})

test('what is no archive is refused, with the place and the fix', (t) => {
  const file = join(scratchFolder(t), 'a.har')
  writeFileSync(file, '{\n  "log": {\n    "entries": [')
  const newer = { log: { _standin: { version: 2 }, entries: [] } }
  for (const [source, code, message] of [
    [file, INVALID, /a\.har:3:17: .*ends too early/],
    [`${file}x`, 'ERR_STANDIN_UNREADABLE_DOCUMENT', /no such file/],
    ['', INVALID, /empty/],
    [{ openapi: '3.1.0' }, INVALID, /no array at \/log\/entries/],
    [newer, INVALID, /version is 2.*Upgrade standin/],
    [archive(null), INVALID, /#\/log\/entries\/0: The entry has no request/],
    [`${API}/a.har`, 'ERR_STANDIN_INVALID_OPTION', /downloaded first/],
    [Promise.resolve(), 'ERR_STANDIN_INVALID_OPTION', /an instance of Promise/],
  ]) {
    assert.throws(() => fromHar(source), { code, message })
  }
  assert.throws(() => fromHar(archive(), { ignore: 'nonce' }), /must be an array/)
  assert.throws(() => fromHar(archive(), { origin: `${API}/v1` }), /an origin such as/)
})

test('a broken entry is reported by its pointer, and the others replay', (t) => {
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  const handlers = fromHar(
    archive(
      entry('GET /a', '', { request: { url: '/relative' } }),
      entry('GET /b', '*', { content: { encoding: 'base64' } }),
      entry('GET /c', '', { response: { status: 'fine' } }),
      entry('GET /d', undefined, { content: { _file: 'a.dat' } }),
      entry('GET data:,a', 'a'),
      entry('GET wss://api.test/', '', { response: { status: 101 } }),
      entry('GET /good', ''),
    ),
  )
  assert.deepEqual(
    handlers.map(({ info }) => info.header),
    [`GET ${API}/good`],
  )
  assert.deepEqual(warnings.calls[0].arguments[0].match(/(?<=#\/log\/entries\/)\S+(?=:)/g), [
    '0/request/url',
    '1/response/content/text',
    '2/response/status',
    '3/response/content',
  ])
})

test('no value in any field makes the reader or the replay crash', async (t) => {
  t.mock.method(console, 'warn', () => {})
  t.mock.method(console, 'error', () => {})
  const sample = entry('POST /a?b=c', 'text', {
    request: { headers: { a: 'b' }, ...posted('text/plain', 'sent').request },
    response: { headers: { 'set-cookie': 'a=b' }, statusText: 'OK', redirectURL: '' },
    content: { encoding: '' },
  })
  const pathsIn = (value) =>
    Object.entries(Object(value) === value ? value : {}).flatMap(([key, member]) => [
      [key],
      ...pathsIn(member).map((path) => [key, ...path]),
    ])
  const odd = [undefined, null, true, -1, 1e99, '', '\0\ud800\n', '__proto__', [], [null], {}]
  for (const path of pathsIn(sample)) {
    for (const value of odd) {
      const changed = structuredClone(sample)
      path.slice(0, -1).reduce((parent, key) => parent[key], changed)[path.at(-1)] = value
      const handlers = fromHar(archive(changed, entry('POST /a', 'other')))
      const request = new Request(`${API}/a?b=c`, { method: 'POST', body: 'sent' })
      assert.ok(await getResponse(handlers, request), `${path.join('.')} as ${value}`)
    }
  }
})
