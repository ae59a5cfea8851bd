import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { bypass, http } from 'standin'
import { redactUrl } from '../../../src/core/http/redaction.ts'
import { startMocking } from '../../support/mocking.js'
import { API, differencesIn, explain, ok, postOf } from './explain.js'

const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln'

describe('a URL', () => {
  const names =
    'access_token apiKey apikey key X-Amz-Signature sig code client_secret user%5Bpassword%5D'
  for (const [given, expected = given] of [
    ...names.split(' ').map((name) => [`/?${name}=hunter2&a=1`, `/?${name}=[redacted]&a=1`]),
    ['/?author=ann&keyword=monkey&country_code=se&q=a%20b+c&bad=%E0'],
    ['https://ann:hunter2@api.test/a@b', 'https://[redacted]@api.test/a@b'],
    ['/#id_token=hunter2', '/#id_token=[redacted]'],
    ['/a;jsessionid=hunter2', '/a;jsessionid=[redacted]'],
    ['/?token=a?b;c', '/?token=[redacted]'],
    [`/reset/${JWT}?t=${JWT}`, '/reset/[redacted]?t=[redacted]'],
    ['/?next=%2Fa%3Ftoken%3Dhunter2', '/?next=/a?token=[redacted]'],
    ['/?variables=%7B%22password%22%3A%22hunter2%22%7D', '/?variables={"password":[redacted]'],
    [`/?q=${'a'.repeat(500)}&b=1`, `/?q=${'a'.repeat(80)}…&b=1`],
  ]) {
    test(given.slice(0, 60), () => assert.equal(redactUrl(given), expected))
  }
})

describe('a difference', () => {
  const echo = {
    '~standard': {
      validate: ({ pin }) => ({ issues: [{ message: `Received ${pin}`, path: ['pin'] }] }),
    },
  }
  const text = (body) => ({ method: 'POST', body })
  const headers = (given) => ({ method: 'POST', headers: given })
  const hidden = 'is [redacted], which does not match'
  for (const [conditions, init, expected] of [
    [
      { headers: { authorization: 'Bearer a' } },
      headers({ authorization: 'Bearer hunter2' }),
      `headers.authorization ${hidden}`,
    ],
    [{ headers: { 'x-api-key': 'hunter2' } }, headers({}), 'headers.x-api-key is missing'],
    [{ headers: { cookie: /a/ } }, headers({ cookie: 'id=hunter2' }), `headers.cookie ${hidden}`],
    [
      { headers: { 'x-user': 'a' } },
      headers({ 'x-user': 'Bearer hunter2' }),
      'headers.x-user is "[redacted]", expected "a"',
    ],
    [{ body: echo }, postOf({ pin: 'hunter2' }), `body.pin ${hidden}`],
    [
      { body: { users: [] } },
      postOf({ users: [{ password: 'hunter2', id: 1 }] }),
      'body.users is [{"password":"[redacted]","id":1}], expected []',
    ],
    [
      { body: { env: [] } },
      postOf({ env: [{ name: 'DB_PASSWORD', value: 'hunter2' }] }),
      'body.env is [{"name":"DB_PASSWORD","value":"[redacted]"}], expected []',
    ],
    [{ body: { value: 'a' } }, postOf({ name: 'pin', value: 'hunter2' }), `body.value ${hidden}`],
    [
      { body: 'a' },
      text('name=password&value=hunter2'),
      'body is "name=password&value=[redacted]", expected "a"',
    ],
    [
      { body: 'a' },
      text('b=1&password=hunter2'),
      'body is "b=1&password=[redacted]", expected "a"',
    ],
    [{ body: /^a/ }, text('<secret>hunter2'), 'body is "<secret>[redacted]", expected /^a/'],
    [
      { body: 'a' },
      postOf({ u: { token: 'hunter2' } }),
      'body is "{\\"u\\":{\\"token\\":[redacted]", expected "a"',
    ],
    [{ body: 'a' }, text('b'.repeat(100_000)), `body is "${'b'.repeat(79)}…, expected "a"`],
  ]) {
    test(expected.slice(0, 60), async (t) => {
      const handlers = [http.post(`${API}/a`, ok, conditions)]
      const message = await explain(t, handlers, `${API}/a?token=hunter2`, init)
      assert.deepEqual(differencesIn(message), [expected])
      assert.doesNotMatch(message, /hunter2/)
    })
  }
})

test('the advice leaves out a token in the path', async (t) => {
  assert.doesNotMatch(await explain(t, [], `${API}/reset/${JWT}`), /eyJ/)
})

test('the report of a resolver that threw', async (t) => {
  const { errors } = startMocking(t, [http.get('*', () => assert.fail('a bug'))])
  await fetch(`${API}/a?token=hunter2`)
  assert.match(
    errors.calls[0].arguments[1],
    /threw on GET https:\/\/api.test\/a\?token=\[redacted\],/,
  )
})

test('the error of bypass()', async () => {
  const request = new Request(`${API}/a?token=hunter2`, postOf({}))
  await request.text()
  assert.throws(() => bypass(request), /token=\[redacted\],/)
})
