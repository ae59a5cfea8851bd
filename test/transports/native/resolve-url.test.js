import assert from 'node:assert/strict'
import { test } from 'node:test'
import { resolveUrl } from '../../../src/transports/native/resolve-url.ts'

test('resolves as URL does', () => {
  const references = [
    ...'g ./g g/ /g //other.test ?y g?y #s g?y#s . ./ .. ../g ../.. ../../../g /./g g/../h a//b'.split(
      ' ',
    ),
    '',
    'é 🌍?q=世 "x"#é',
    '/{a}?{b}',
    '/a%2Fb?c=%zz',
    'HTTP://Me:Pw@OTHER.test:80',
    'https://other.test:8443?x',
    'http://[::1]:8080/a/./b',
  ]
  for (const base of ['https://a.test/b/c/d?q', 'http://a.test']) {
    for (const url of references) assert.equal(resolveUrl(url, base), new URL(url, base).href)
  }
})

test('leaves alone what is not an HTTP URL', () => {
  for (const url of [
    '/no/base',
    'file:///a b.jpg',
    'data:,é',
    'blob:1?offset=0',
    'content://a/b',
  ]) {
    assert.equal(resolveUrl(url), url)
  }
})
