import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import * as msw from 'msw2'
import { parsePath } from '../../../src/core/routing/path-syntax.ts'
import * as standin from '../../../src/entries/index.ts'

const PAGE = 'https://app.test/shop/cart/page.html'
const NO_MATCH = null
const LONG = 'x'.repeat(9000)

/** Rows are [path, URL, params]. */
const AS_IN_MSW_2 = [
  ['/u/:id', '/u/1', { id: '1' }],
  ['/u/:id', '/u/1/2', NO_MATCH],
  ['/u/:id', '/u/a%20b%2Fc', { id: 'a b/c' }],
  ['/u/:id', '/u/%2525', { id: '%25' }],
  ['/u/:id', '/u/1?page=2#top', { id: '1' }],
  ['/u/:id', `/u/${LONG}`, { id: LONG }],
  ['/u/:id?page=1', '/u/1', { id: '1' }],
  ['/u/:id?', '/u', {}],
  ['/u/:id?', '/u/1', { id: '1' }],
  ['/u/:id.json', '/u/1.json', { id: '1' }],
  ['/u/:id\\:archive', '/u/1:archive', { id: '1' }],
  ['/a\\(1\\)', '/a(1)', {}],
  ['/at/10:30', '/at/10:30', {}],
  ['/User', '/user', {}],
  ['/a', '/a/', {}],
  ['/a', '/a//', NO_MATCH],
  ['/a/', '/a', NO_MATCH],
  ['/a', 'https://other.test/a', NO_MATCH],
  ['/f/:p+', '/f/a/b', { p: ['a', 'b'] }],
  ['/f/:p+', '/f', NO_MATCH],
  ['/f/:p*', '/f/a/b', { p: ['a', 'b'] }],
  ['/f/:p*', '/f', {}],
  ['/f/:n.:e', '/f/a.b.c', { n: 'a.b', e: 'c' }],
  ['/:a-:b', '/x-y-z', { a: 'x-y', b: 'z' }],
  ['/:a/:a', '/x/y', { a: 'y' }],
  ['/f/*', '/f/', { 0: '' }],
  ['/f/*', '/f', NO_MATCH],
  ['/f/**', '/f/a/b', { 0: 'a/b' }],
  ['/*/x/*', '/a/b/x/c', { 0: 'a/b', 1: 'c' }],
  ['*', '/a', { 0: 'https://app.test/a' }],
  ['*/a', 'http://other.test/x/a', { 0: 'http://other.test/x' }],
  ['https://*.test/a', '/a', { 0: 'app' }],
  ['https://:tenant.test/a', '/a', { tenant: 'app' }],
  ['https://APP.test/a', '/a', {}],
  ['https://app.test', '/', {}],
  ['http://app.test:81/a', 'http://app.test:81/a', {}],
  ['http://app.test:81/a', 'http://app.test:82/a', NO_MATCH],
  ['http://app.test:*/a', 'http://app.test:81/a', { 0: '81' }],
  ['/:id(\\d+)', '/12', { id: '12' }],
  ['/:id(\\d+)', '/ab', NO_MATCH],
  ['/(\\d+)', '/12', { 0: '12' }],
  ['/a{/b}?', '/a', {}],
  ['/a{/b}?', '/a/b', {}],
  ['/:1st', '/x', { '1st': 'x' }],
  ['items', '/shop/cart/items', {}],
  ['./items', '/shop/cart/items', {}],
  ['../items', '/shop/items', {}],
  ['../../../items', '/items', {}],
  ['items', '/items', NO_MATCH],
  ['./:id?', '/shop/cart', {}],
  ['./:p+', '/shop/cart/a/b', { p: ['a', 'b'] }],
  ['./:id?', '/shop/cartwheel', NO_MATCH],
  ['/a/./b', '/a/b', {}],
  ['/a/x/../b', '/a/b', {}],
  ['/../b', '/b', {}],
  ['a/../../items', '/shop/items', {}],
  ['/a/b/..', '/a/', {}],
  ['', PAGE, {}],
  [/\/u\/(.+)/, '/u/a%20b', { 0: 'a b' }],
  [/\/a$/, '/a?page=2', {}],
  [/^\/a$/, '/a', NO_MATCH],
]

/** msw 2 misses these, throws, or gives fewer params. */
const BEYOND_MSW_2 = [
  [/\/u\/(?<id>\d+)/, '/u/1', { 0: '1', id: '1' }],
  ['/Items(1)', '/Items(1)', {}],
  ['/{id}', '/{id}', {}],
  ['/a+b', '/a+b', {}],
  ['/a|b', '/a|b', {}],
  ['/:kind(a|b)', '/b', { kind: 'b' }],
  ['/u/:id?/x', '/u/x', {}],
  ['/u/:id?/x', '/u/1/x', { id: '1' }],
  ['/café', '/café', {}],
  ['/a b', '/a b', {}],
  ['/u/:id', '/u/%zz', { id: '%zz' }],
  ['http://[::1]:3000/a', 'http://[::1]:3000/a', {}],
  ['http://app.test::port/a', 'http://app.test:81/a', { port: '81' }],
  ['https://app.test:443/a', '/a', {}],
  ['https://bücher.test/a', 'https://bücher.test/a', {}],
  ['//app.test/a', '/a', {}],
  ['//app.test/a', 'http://app.test/a', {}],
]

function paramsIn(library, path, url) {
  const { matches, params } = library.matchRequestUrl(new URL(url, PAGE), path, PAGE)
  return matches ? { ...params } : NO_MATCH
}

const titleOf = (path, url) => `${path} against ${url.slice(0, 50)}`

describe('as in msw 2', () => {
  for (const [path, url, params] of AS_IN_MSW_2) {
    test(titleOf(path, url), () => {
      assert.deepEqual(paramsIn(msw, path, url), params, 'msw')
      assert.deepEqual(paramsIn(standin, path, url), params)
    })
  }
})

describe('beyond msw 2', () => {
  for (const [path, url, params] of BEYOND_MSW_2) {
    test(titleOf(path, url), () => {
      assert.deepEqual(paramsIn(standin, path, url), params)
      assert.throws(() => assert.deepEqual(paramsIn(msw, path, url), params))
    })
  }
})

test('a relative path matches nothing where there is no page', () => {
  assert.equal(standin.matchRequestUrl(new URL('https://app.test/a'), '/a').matches, false)
})

test('a global RegExp matches every time', async () => {
  const handler = standin.http.get(/\/a/g, () => {})
  const request = new Request('https://app.test/a')
  assert.deepEqual([await handler.test({ request }), await handler.test({ request })], [true, true])
})

test('a simple path, which skips the parser, is read as the parser reads it', () => {
  const origins = ['', 'https://api.test', 'HTTP://a-b.test:81']
  const segments = ['', 'users', ':id', ':_x1', 'a.json', 'v1.', '~me']
  for (const path of origins.flatMap((it) =>
    segments.flatMap((a) => segments.map((b) => `${it}/${a}/${b}`)),
  )) {
    // A fragment is dropped, and sends the path through the parser.
    assert.deepEqual(parsePath(path, path).readings, parsePath(`${path}#`, path).readings, path)
  }
})
