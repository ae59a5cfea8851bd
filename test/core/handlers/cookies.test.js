import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { http, HttpResponse, passthrough } from '../../../src/entries/index.ts'
import { mockOf } from './ask.js'

function createClient(options) {
  const { ask } = mockOf(
    [
      http.post('*', async ({ request }) => {
        const headers = (await request.json()).map((cookie) => ['set-cookie', cookie])
        return new HttpResponse(null, { headers })
      }),
      http.get('*', ({ request, cookies }) =>
        HttpResponse.json({ header: request.headers.get('cookie'), cookies }),
      ),
      http.put('*', ({ request }) => (request.headers.has('cookie') ? passthrough() : undefined)),
    ],
    options,
  )
  const seenAt = async (url, init) => (await ask(url, init)).response.json()
  return {
    ask,
    seenAt,
    receive: (url, ...cookies) => ask(url, { method: 'POST', body: JSON.stringify(cookies) }),
    headerAt: async (url, init) => (await seenAt(url, init)).header,
  }
}

const SITE = 'https://shop.test'
const PAST = 'Sun, 06 Nov 1994 08:49:37 GMT'
const FUTURE = 'Wed, 21 Oct 2099 07:28:00 GMT'

/** Rows are [name, URL that sets, Set-Cookie values, { later URL: its Cookie header }]. */
const RFC_6265 = {
  'parsing (5.2)': [
    ['spaces are trimmed', '/', [' a = 1 ; PATH = /x '], { '/x': 'a=1', '/': null }],
    ['a value may hold "=" and quotes', '/', ['a="1=2"'], { '/': 'a="1=2"' }],
    ['a value may be empty', '/', ['a='], { '/': 'a=' }],
    ['a value is not decoded', '/', ['a=%20%zz'], { '/': 'a=%20%zz' }],
    ['no "=" or no name is ignored', '/', ['a', '=1'], { '/': null }],
    ['any name will do', '/', ['constructor=1', 'path=2'], { '/': 'constructor=1; path=2' }],
    ['unknown attributes are ignored', '/', ['a=1; Flavour=mint'], { '/': 'a=1' }],
    ['the last attribute wins', '/', ['a=1; Path=/x; Path=/y'], { '/x': null, '/y': 'a=1' }],
  ],
  'domains (5.1.3, 5.3)': [
    ['no Domain means that host alone', '/', ['a=1'], { '/': 'a=1', '//www.shop.test': null }],
    ['ports do not count', '/', ['a=1'], { '//shop.test:8443': 'a=1' }],
    [
      'Domain covers subdomains',
      '//www.shop.test',
      ['a=1; Domain=.SHOP.test'],
      { '/': 'a=1', '//x.y.shop.test': 'a=1', '//myshop.test': null },
    ],
    ['another site is refused', '/', ['a=1; Domain=b.test'], { '/': null, '//b.test': null }],
    ['a subdomain is refused', '/', ['a=1; Domain=x.shop.test'], { '//x.shop.test': null }],
    ['a top-level domain is refused', '/', ['a=1; Domain=test'], { '/': null }],
    ['an IP address has no parent', '//127.0.0.1', ['a=1; Domain=0.0.1'], { '//127.0.0.1': null }],
    ['an IPv6 host works', '//[::1]:81', ['a=1'], { '//[::1]': 'a=1', '//[::2]': null }],
  ],
  'paths (5.1.4)': [
    ['the default is the directory', '/a/b', ['a=1'], { '/a': 'a=1', '/a/c': 'a=1', '/': null }],
    ['whole segments count', '/', ['a=1; Path=/a'], { '/a/b': 'a=1', '/ab': null, '/A': null }],
    ['a trailing slash counts', '/', ['a=1; Path=/a/'], { '/a/b': 'a=1', '/a': null }],
    ['a relative Path is ignored', '/a/b', ['a=1; Path=c'], { '/a': 'a=1', '/c': null }],
  ],
  'expiry (5.2.1, 5.2.2)': [
    ['a past date removes', '/', ['a=1', `a=; Expires=${PAST}`], { '/': null }],
    ['Max-Age=0 and below remove', '/', ['a=1', 'a=; Max-Age=0', 'b=; Max-Age=-1'], { '/': null }],
    [
      'Max-Age outranks Expires',
      '/',
      [`a=1; Max-Age=60; Expires=${PAST}`, `b=2; Max-Age=0; Expires=${FUTURE}`],
      { '/': 'a=1' },
    ],
    [
      'what is no date or number is ignored',
      '/',
      ['a=1; Expires=0', 'b=2; Expires=-1', 'c=3; Expires=soon', 'd=4; Max-Age=0s'],
      { '/': 'a=1; b=2; c=3; d=4' },
    ],
    ['removal needs the same path', '/', ['a=1', 'a=; Max-Age=0; Path=/x'], { '/x': 'a=1' }],
  ],
  'the Cookie header (5.4)': [
    [
      'longer paths come first, then older cookies',
      '/',
      ['b=1', 'a=2', 'a=3; Path=/x'],
      { '/x': 'a=3; b=1; a=2' },
    ],
    ['a replacement keeps its age', '/', ['a=1', 'b=2', 'a=3'], { '/': 'a=3; b=2' }],
    ['Secure needs HTTPS', '/', ['a=1; Secure'], { '/': 'a=1', 'http://shop.test': null }],
    ['or loopback', 'http://localhost', ['a=1; Secure'], { 'http://localhost': 'a=1' }],
    ['HttpOnly reaches handlers', '/', ['a=1; HttpOnly'], { '/': 'a=1' }],
  ],
}

for (const [section, rows] of Object.entries(RFC_6265)) {
  describe(`RFC 6265: ${section}`, () => {
    for (const [name, from, setCookies, expected] of rows) {
      test(name, async () => {
        const client = createClient()
        await client.receive(new URL(from, SITE), ...setCookies)
        for (const [url, header] of Object.entries(expected)) {
          assert.equal(await client.headerAt(new URL(url, SITE)), header, url)
        }
      })
    }
  })
}

test('a cookie expires as the clock moves', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.parse(FUTURE) - 20_000 })
  const client = createClient()
  await client.receive(SITE, 'a=1; Max-Age=10', `b=2; Expires=${FUTURE}`, 'c=3')
  t.mock.timers.tick(9_999)
  assert.equal(await client.headerAt(SITE), 'a=1; b=2; c=3')
  t.mock.timers.tick(1)
  assert.equal(await client.headerAt(SITE), 'b=2; c=3')
  t.mock.timers.tick(10_000)
  assert.equal(await client.headerAt(SITE), 'c=3')
})

test("handlers get decoded values, and the client's own cookies outrank the jar's", async () => {
  const client = createClient()
  await client.receive(SITE, 'a=jar', 'b=caf%C3%A9')
  assert.deepEqual(await client.seenAt(SITE, { headers: { cookie: 'a=own' } }), {
    header: 'a=own; b=caf%C3%A9',
    cookies: { a: 'own', b: 'café' },
  })
})

test("a real server never gets the jar's cookies", async () => {
  const client = createClient()
  await client.receive(SITE, 'a=1')
  const { type, headerEdits } = await client.ask(SITE, { method: 'PUT' })
  assert.deepEqual([type, [...headerEdits]], ['pass', []])
})

test('with cookies: false, handlers see only what the client sent', async () => {
  const client = createClient({ cookies: false })
  const { response } = await client.receive(SITE, 'a=1')
  assert.equal(response.headers.get('set-cookie'), 'a=1')
  assert.deepEqual(await client.seenAt(SITE), { header: null, cookies: {} })
  assert.deepEqual((await client.seenAt(SITE, { headers: { cookie: 'b=2' } })).cookies, { b: '2' })
})
