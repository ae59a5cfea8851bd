// Random paths, each with a way to make URLs that it is likely to match.
// The vocabulary is small on purpose, so that paths overlap and their order matters.

export const PAGE = 'https://app.test/shop/cart/page.html'

const WORDS = ['a', 'b', 'users', 'Users', 'v1', 'café', '世界', 'a b', 'x.json', 'a|b', '1', '42']
const ORIGINS = ['https://app.test', 'https://api.test', 'http://api.test:3000', 'http://[::1]:81']

/** A linear congruential generator: the same seed gives the same cases on every machine. */
export function createRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1)
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32
  const below = (limit) => Math.floor(next() * limit)
  return {
    chance: (probability) => next() < probability,
    pick: (items) => items[below(items.length)],
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  }
}

export function createGenerator({ chance, pick, times }) {
  const word = () => pick(WORDS)
  const segments = (least, most) => times(least, most, () => `/${word()}`).join('')
  const maybe = (text) => (chance(0.5) ? text : '')
  const origin = () => pick(ORIGINS)
  const literal = (text) => [text, () => text]

  // Each piece is [how a path spells it, how to make text that fits it].
  const start = () =>
    pick([
      literal(origin()),
      literal(origin()),
      ['', () => 'https://app.test'],
      ['', () => 'https://app.test'],
      ['*', () => origin() + segments(0, 2)],
      ['https://*.test', () => pick(['https://app.test', 'https://x.y.test'])],
      ['https://:tenant.test', () => 'https://api.test'],
      ['http://api.test:*', () => 'http://api.test:3000'],
      ['http://api.test::port', () => 'http://api.test:3000'],
      ['HTTPS://API.test:443', () => 'https://api.test'],
      ['//api.test', () => pick(['http://api.test', 'https://api.test'])],
      ['https://bücher.test', () => 'https://bücher.test'],
      ['.', () => 'https://app.test/shop/cart'],
      ['..', () => 'https://app.test/shop'],
      ['v1', () => 'https://app.test/shop/cart/v1'],
    ])

  const piece = () =>
    chance(0.5)
      ? literal(`/${word()}`)
      : pick([
          ['/:id', () => segments(1, 1)],
          ['/:id', () => segments(1, 1)],
          ['/:id?', () => segments(0, 1)],
          ['/:rest*', () => segments(0, 3)],
          ['/:rest+', () => segments(1, 3)],
          ['/*', () => `/${segments(0, 2).slice(1)}`],
          ['/a*', () => `/a${maybe('b')}${segments(0, 1)}`],
          ['/*.json', () => `${segments(0, 1)}/x.json`],
          ['/:name.:extension', () => '/x.json'],
          ['/:name.:extension?', () => `/x${maybe('.json')}`],
          ['/x.:extension?', () => `/x${maybe('.json')}`],
          ['/{:tag/}b', () => '/a/b'],
          ['/:from-:to', () => `/${word()}-${word()}`],
          ['/v:version', () => '/v1'],
          ['/:id\\:archive', () => `/${word()}:archive`],
          ['/:id(\\d+)', () => '/42'],
          ['/:deep(a/b|users)', () => pick(['/a/b', '/users'])],
          ['/:any(.*)', () => `/${segments(0, 2).slice(1)}`],
          ['/(a|b)', () => pick(['/a', '/b', '/(a|b)'])],
          ['{/users}?', () => maybe('/users')],
          ['{/a/b}?', () => maybe('/a/b')],
          ['{/a}+', () => pick(['/a', '/a/a'])],
          ['/a{-:tag}?', () => `/a${maybe('-b')}`],
          ['/{:tag/}?.json', () => `/${maybe('a/')}.json`],
          ['/users{/}?.json', () => `/users${maybe('/')}.json`],
          ['/{id}', () => pick(['/id', '/{id}'])],
          literal('/Items(1)'),
          literal('/'),
        ])

  function route() {
    const pieces = [start(), ...times(0, 4, piece), ...(chance(0.1) ? [literal('/')] : [])]
    const path = pieces.map(([spelling]) => spelling).join('')
    return { path, example: () => pieces.map(([, fill]) => fill()).join('') }
  }

  /** The URL as it is, or changed in a way that a path may or may not tolerate. */
  const vary = (url) =>
    pick([
      url,
      url,
      url,
      `${url}/`,
      `${url}//`,
      `${url}?q=/a#/b`,
      url.toUpperCase(),
      url + segments(1, 1),
      url.replace(/(?<=\/\/.+)\/[^/]*$/, ''),
      origin() + segments(0, 4),
    ])

  const regExp = () => pick([/\/users\/(\d+)$/, /^https:.*\/b\/a/i, /v1\/(?<next>[^/]+)/g])

  return { route, vary, regExp, word }
}
