import assert from 'node:assert/strict'
import { test } from 'node:test'
import { http, HttpResponse } from 'standin'
import { toHar } from 'standin/har'
import { startMocking } from '../../support/mocking.js'
import { API, post } from './archives.js'

const SECRET = 's3cr3t0123456789abcdef'
const PEM = ['BEGIN', 'END'].map((edge) => `-----${edge} PRIVATE KEY-----`).join('MII')
const JWT = 'eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln'

/** The entry that one request and its response make. */
async function exported(t, { path = '/', init, body = null, headers, redact }) {
  const server = startMocking(t, [http.all('*', () => new HttpResponse(body, { headers }))])
  await (await fetch(API + path, init)).arrayBuffer()
  const { log } = await toHar(server.requests(), { redact })
  server.close()
  return log.entries[0]
}

const byName = (pairs) => Object.fromEntries(pairs.map(({ name, value }) => [name, value]))

test('headers and cookies keep their shape and lose their credentials', async (t) => {
  const { request, response } = await exported(t, {
    init: {
      headers: {
        authorization: 'Basic YTpi',
        cookie: 'sid=a=b; theme=dark',
        'x-api-key': 'k',
        referer: 'https://app.test/?access_token=a&tab=2',
      },
    },
    headers: {
      'set-cookie': 'sid=c; Path=/; HttpOnly',
      location: 'https://me:pw@app.test/#id_token=a',
      'access-control-allow-credentials': 'true',
    },
  })
  assert.deepEqual(byName(request.headers), {
    authorization: 'Basic REDACTED',
    cookie: 'sid=REDACTED; theme=REDACTED',
    'x-api-key': 'REDACTED',
    referer: 'https://app.test/?access_token=REDACTED&tab=2',
  })
  assert.deepEqual(byName(response.headers), {
    'set-cookie': 'sid=REDACTED; Path=/; HttpOnly',
    location: 'https://REDACTED@app.test/#id_token=REDACTED',
    'access-control-allow-credentials': 'true',
  })
})

test('a URL loses its credentials, and nothing else', async (t) => {
  for (const [path, expected = path] of [
    ['/?api_key=a&q=a+b%20c', '/?api_key=REDACTED&q=a+b%20c'],
    [`/?key=${SECRET}&code=${SECRET}`, '/?key=REDACTED&code=REDACTED'],
    ['/?user%5Bpassword%5D=a', '/?user%5Bpassword%5D=REDACTED'],
    ['/?next=%2Fa%3Ftoken%3Db', '/?next=%2Fa%3Ftoken%3DREDACTED'],
    [`/verify/${JWT}?${JWT}`, '/verify/REDACTED?REDACTED'],
    ['/a;jsessionid=12AB', '/a;jsessionid=REDACTED'],
    [`/?key=colour&code=US&pageToken=${SECRET}&author=me&token=`],
  ]) {
    assert.equal((await exported(t, { path })).request.url, API + expected)
  }
})

test('a body of any kind loses its credentials, and nothing else', async (t) => {
  // What is between « and » is to go.
  for (const [type, marked] of [
    ['application/json', '{ "id": 12345678901234567890,\n "accessToken": "«a\\"b»", "x": 1.0 }'],
    ['application/json', '[{"credentials":{"a":["«b»"]},"has_password":true,"token":null}]'],
    ['application/json', '{"code":"NOT_FOUND","key":"a","max_tokens":5,"token_type":"Bearer"}'],
    ['application/json', '{"body":"{\\"password\\":\\"«a»\\"}","url":"/a?X-Amz-Signature=«b»"}'],
    ['application/json', '{"query":"mutation { login(name: \\"a\\", password: \\"«b»\\") }"}'],
    ['application/json', `{"__proto__":{"secret":"«a»"},"note":"«${JWT}»"}`],
    ['application/json', '{"cut":"short","client_secret":"«a»","and'],
    [
      'application/json',
      `{"key":"«sk_test_${SECRET}»","clone":"https://«ghp_${SECRET}»@git.test"}`,
    ],
    [
      'application/json',
      `{"pem":"${PEM.replace('MII', '«\\nMII+/=\\n»')}","env":"npm_package_version"}`,
    ],
    ['application/x-www-form-urlencoded', 'password1=«a»&passcode=«b»&SAMLResponse=«c»'],
    ['application/x-ndjson', '{"a":1}\n{"secret":["«a»"]}\n'],
    ['text/event-stream', 'event: hi\ndata: {"token":"«a»"}\n\n'],
    ['application/x-www-form-urlencoded', 'grant_type=password&password=«a+b%26»&name=c'],
    ['text/plain', `oauth_token=«a»&b=c, or Bearer «${SECRET}», as the Bearer of news`],
    ['text/xml', '<a apiKey="«b»"><w:Password t="1">«c»</w:Password><name>d</name></a>'],
    ['text/xml', '<secret><![CDATA[«a»]]></secret>'],
    [
      'text/html',
      '<meta name="csrf-token" content="«a»"><input type="password" name="q" value="b">',
    ],
    ['text/javascript', 'let token=t;x={password:"Password"}'],
  ]) {
    const [body, headers] = [marked.replace(/[«»]/g, ''), { 'content-type': type }]
    const { request, response } = await exported(t, { init: post(body, headers), body, headers })
    const expected = marked.replace(/«.*?»/g, 'REDACTED')
    assert.deepEqual([request.postData.text, response.content.text], [expected, expected])
  }
})

/** What is between « and » is to go, from a request's body and from a response's. */
async function assertRedacts(t, type, samples) {
  for (const marked of samples) {
    const [body, headers] = [marked.replace(/[«»]/g, ''), { 'content-type': type }]
    const { request, response } = await exported(t, { init: post(body, headers), body, headers })
    const expected = marked.replace(/«.*?»/gs, 'REDACTED')
    assert.deepEqual([request.postData.text, response.content.text], [expected, expected])
    // A replay redacts the stored request again, and must arrive at the same.
    const again = await exported(t, { init: post(expected, headers) })
    assert.equal(again.request.postData.text, expected)
  }
}

test('secrets under plural names go, and counts and facts about them stay', async (t) => {
  await assertRedacts(t, 'application/json', [
    `{"tokens":["«${SECRET}»"],"api_keys":["«a»"],"passwords":"«b»","recoveryCodes":["«1234»"]}`,
    '{"tokens":{"access":"«a»","refresh":"«b»","expires_at":"2030-01-01","ttl":60}}',
    '{"secrets":{"DATABASE_URL":"«a»","stripe":"«b»"},"refresh_tokens":["«c»"]}',
    `{"apiKeys":[{"id":"k_1","name":"CI","key":"«a»","role":"admin","live":"«${SECRET}»"}]}`,
    '{"cookies":[{"name":"sid","value":"«a»","domain":"app.test","sameSite":"Lax"}]}',
    `{"keys":["«${SECRET}»","photos/2030/cat.png","colour"]}`,
    '{"usage":{"total_tokens":9,"prompt_tokens_details":{"cached_tokens":2}},"maxTokens":"4096"}',
    '{"tokens":["Hello"," world","<|end|>","42"],"page_tokens":["a1b2c3d4e5"]}',
    '{"tokens":[{"symbol":"ETH","address":"0x6b175474e89094c44da98b954eedeac495271d0f"}]}',
    '{"secrets":[{"name":"DEPLOY_TOKEN","created_at":"2030-01-01T00:00:00Z"}]}',
  ])
  await assertRedacts(t, 'application/x-www-form-urlencoded', [
    'api_keys[]=«a»&tokens[0]=«a1b2»&max_tokens=5',
  ])
  const headers = { 'x-ratelimit-remaining-tokens': '149984', 'x-ratelimit-reset-tokens': '6m0s' }
  assert.deepEqual(byName((await exported(t, { headers })).response.headers), headers)
})

test('a secret goes if its name goes on to say which one it is', async (t) => {
  await assertRedacts(t, 'application/json', [
    '{"password_new":"«a»","passwordOld":"«b»","db_pw":"«c»","password_policy":"strict"}',
    '{"secret_key_base":"«a»","apiKeyLive":"«b»","accessToken2":"«c»","token0":"WETH"}',
    '{"apiKeysByUser":{"ada":"«a»"},"secretValues":["«b»"],"tokensByModel":{"small":"40"}}',
    '{"hmacKey":"«a»","serviceRoleKey":"«b»","creds":{"a":"«c»"}}',
    `{"streamKey":"«${SECRET}»","device_code":"«${SECRET}»"}`,
    '{"streamKey":"orders","device_code":"A1","bearer":"Ada"}',
  ])
})

test('a value goes if what stands beside it names a secret', async (t) => {
  await assertRedacts(t, 'application/json', [
    '[{"name":"password","value":"«a»"},{"value":"«b»","key":"API_TOKEN"},{"name":"a","value":"c"}]',
    '[{"ParameterKey":"DbPassword","ParameterValue":"«a»"},{"type":"password","value":"«b»"}]',
    '[{"key":"DB","value":"«a»","masked":true},{"key":"DB","value":"b","masked":false}]',
    '{"key":"http.authorization","value":{"stringValue":"«a»"}}',
    '{"headers":[["X-Api-Key","«a»"],["Accept","b"]],"required":["password","email"]}',
    '[{"name":"Pass","value":10},{"label":"Password","value":"password"}]',
    '[{"name":"max_tokens","value":"5"},{"name":"pageToken","value":"a"}]',
  ])
  await assertRedacts(t, 'application/x-www-form-urlencoded', [
    'key=API_TOKEN&value=«a»',
    'key=«STRIPE_SECRET_KEY»&value=«a»',
    'v[0][name]=password&v[0][value]=«a»&v[1][name]=city&v[1][value]=b',
  ])
  await assertRedacts(t, 'text/xml', [
    `<a><add value='«b»' key="ApiKey"/><add key="City" value="c"/></a>`,
    '<a><m><Name>password</Name><Value>«b»</Value></m><m><Name>city</Name><Value>c</Value></m></a>',
    '<a><property name="db.password">«b»</property><apiKeys><string>«c»</string></apiKeys></a>',
  ])
  const form = new FormData()
  form.set('key', 'API_TOKEN')
  form.set('value', 'a')
  const { params } = (await exported(t, { init: post(form) })).request.postData
  assert.deepEqual(byName(params), { key: 'API_TOKEN', value: 'REDACTED' })

  const body = '[{"name":"ssn","value":"a"},{"name":"token","value":"b"},{"name":"pin","value":1}]'
  const { response } = await exported(t, { body, redact: { fields: ['ssn'], keep: ['token'] } })
  assert.deepEqual(byName(JSON.parse(response.content.text)), {
    ssn: 'REDACTED',
    token: 'b',
    pin: 0,
  })
})

test('what the secret stores of clouds answer goes, in a shape that an app can read', async (t) => {
  await assertRedacts(t, 'application/json', [
    '{"Name":"prod/db","SecretString":"«a»","SecretBinary":"«Yg==»","SecretId":"prod/db"}',
    '{"SecretString":"{\\"host\\":\\"«a»\\",\\"name\\":\\"«b»\\"}"}',
    '{"Parameter":{"Name":"/prod/db","Type":"SecureString","Value":"«a»","Version":1}}',
    `{"KeyId":"k","Plaintext":"«${SECRET}»","KeyMaterial":"«a»","PasswordData":"«b»"}`,
    '{"privateKeyType":"JSON","privateKeyData":"«a»","publicKeyData":"b","keyString":"«c»"}',
    '{"name":"projects/1/secrets/db/versions/1","payload":{"data":"«YQ==»"}}',
    '{"value":"«a»","id":"https://shop.vault.test/secrets/db/1"}',
    `{"keys":[{"keyName":"key1","value":"«a»"}],"primaryKey":"«${SECRET}»","primaryConnectionString":"«b»"}`,
    '{"kind":"Secret","metadata":{"name":"db"},"data":{"url":"«YQ==»"}}',
    '{"lease_duration":0,"data":{"data":{"a":"«b»"},"metadata":{"deletion_time":"","version":1}}}',
    '{"keys":[{"kty":"RSA","kid":"1","n":"a","e":"AQAB","d":"«b»"}]}',
    '{"kind":"ConfigMap","data":{"a":"b"},"secretName":"db","primaryKey":"id","plaintext":"Hi you"}',
  ])
})

test('YAML and settings files lose their secrets, and keep their layout', async (t) => {
  await assertRedacts(t, 'application/yaml', [
    'password: «a b» # the old one\r\nuser: ada\r\nmax_tokens: 5\r\nhas_password: true\r\n',
    `db: { host: a, secret: '«b»' }\napi_keys:\n  - «c»\n  - "«d»"\ntoken:\n`,
    'env:\n- name: DB_PASSWORD\n  value: «a»\n- name: CITY\n  value: b\n',
    'kind: ConfigMap\ndata:\n  a: b\n---\ndata:\n  a: «b»\nkind: Secret\n',
    'client-key-data: |\n  «a\n  b»\n\nfile: |\n  user: a\n  password: «b»\nend: 1\n',
    'shared: &it «a»\npassword: *it\n',
    '{{ if .a }}\npassword: «a»\n\tuser: b\n',
  ])
  await assertRedacts(t, 'text/plain', [
    'token: «a»',
    'Invalid token: expired',
    `[default]\naws_secret_access_key = «a/b»\nregion = c\nexport PASSWORD='«d e»'\n`,
  ])
  await assertRedacts(t, 'application/json', [
    '{"config":"user: a\\npassword: «b»\\n","error":"token: expired"}',
    '{"query":"mutation ($p: String) {\\n  login(\\n    password: $p\\n  )\\n}"}',
  ])
})

test('so do documents that are cut short, untidy or in UTF-16', async (t) => {
  await assertRedacts(t, 'application/json', [
    '{"env":[{"name":"password","value":"«a»"}],"api_keys":["«b»","«c»',
    '{"env":[{"name":"password","value":"«a»",},], /* old */ "city":"b"}',
  ])
  await assertRedacts(t, 'text/plain', [
    '```yaml\n- name: password\n  value: «a»\n```\n',
    'db:\n\tname: password\n\tvalue: «a»\n',
  ])
  const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
  const { response } = await exported(t, { body: wide('city: Zürich\npassword: a\n') })
  assert.equal(response.content.text, wide('city: Zürich\npassword: REDACTED\n').toString('base64'))
})

test('a number stays a number, and text in an old code page is redacted too', async (t) => {
  assert.equal((await exported(t, { body: '{"pin":1234}' })).response.content.text, '{"pin":0}')
  const body = Buffer.from('<a>é<token>b</token></a>', 'latin1')
  const { response } = await exported(t, { body, headers: { 'content-type': 'text/xml' } })
  assert.equal(atob(response.content.text), '<a>é<token>REDACTED</token></a>')
})

test('a multipart form is stored by its parts', async (t) => {
  const form = new FormData()
  form.set('password', 'a')
  form.set('é', 'b')
  form.set('file', new File([Uint8Array.of(0, 1)], 'a.bin'))
  const { params } = (await exported(t, { init: post(form) })).request.postData
  assert.deepEqual(byName(params), { password: 'REDACTED', é: 'b', file: 'AAE=' })
})

test('a credential that the server echoes goes too', async (t) => {
  const entry = await exported(t, {
    init: { headers: { authorization: `token ${SECRET}`, cookie: 'user=user12345' } },
    body: `{"error":"${SECRET} is wrong for user12345"}`,
  })
  assert.equal(entry.response.content.text, '{"error":"REDACTED is wrong for user12345"}')
})

test('so does one that is in a link before it is named', async (t) => {
  const { response } = await exported(t, {
    headers: { location: `/files/${SECRET}` },
    body: `{"link":"/files/${SECRET}","token":"${SECRET}"}`,
  })
  assert.equal(byName(response.headers).location, '/files/REDACTED')
  assert.equal(response.content.text, '{"link":"/files/REDACTED","token":"REDACTED"}')
})

test('options hide more, keep some, or turn it off', async (t) => {
  const exchange = {
    path: '/bot1:a/me',
    init: { headers: { cookie: 'sid=a; theme=dark' } },
    body: '{"users":[{"ssn":"1","token":"ETH"}],"password":"a"}',
  }
  const redact = {
    fields: ['body.users.ssn'],
    values: ['1:a', undefined],
    keep: ['token', 'theme'],
  }
  const { request, response } = await exported(t, { ...exchange, redact })
  assert.equal(request.url, `${API}/botREDACTED/me`)
  assert.equal(byName(request.headers).cookie, 'sid=REDACTED; theme=dark')
  assert.equal(
    response.content.text,
    '{"users":[{"ssn":"REDACTED","token":"ETH"}],"password":"REDACTED"}',
  )
  const untouched = await exported(t, { ...exchange, redact: false })
  assert.equal(untouched.response.content.text, exchange.body)
})

test('very long and very deep bodies are redacted like any other', async (t) => {
  const deep = `${'['.repeat(50_000)}{"token":"${SECRET}"}${']'.repeat(50_000)}`
  const long = ['a', 'eyJ', '<a ', '\\"', 'a=', '://', ' name="a"', '<a>b</a>', '\na: b', ' '].map(
    (piece) => JSON.stringify({ text: piece.repeat(50_000), token: SECRET }),
  )
  const escapes = JSON.stringify({ text: `a="${'\\n'.repeat(4_000_000)}`, token: SECRET })
  for (const body of [deep, escapes, ...long]) {
    assert.ok(!(await exported(t, { body })).response.content.text.includes(SECRET))
  }
})
