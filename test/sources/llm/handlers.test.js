// Matching, scripts, checks and bad input, which are the same for every provider.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { startMocking } from '../../support/mocking.js'
import { getResponse, group, http, HttpResponse, importStandin } from '../../support/standin.js'
import { eventsIn, llm, mocking, post } from './support.js'

const { sse } = await importStandin('/sse')

const CHAT = 'https://openai.test/v1/chat/completions'
const BODY = { model: 'm', messages: [{ role: 'user', content: 'Hi' }] }
const tool = (name, parameters) => ({ type: 'function', function: { name, parameters } })
const messageAt = async (url, more) =>
  (await (await post(url, { ...BODY, ...more })).json()).choices[0].message
const say = async (more) => (await messageAt(CHAT, more)).content
const others = http.all('*', () => HttpResponse.text('other'))

test("the app's own routes are left alone, and baseUrl narrows the rest", async (t) => {
  const baseUrl = 'https://gateway.test/:team'
  mocking(t, [
    ...llm.chat(({ params }) => params.team, { baseUrl }),
    ...group({ baseUrl: 'https://grouped.test' }, llm.chat('grouped')),
    ...llm.chat('anywhere'),
    ...llm.embeddings(),
    others,
  ])
  assert.equal((await messageAt('https://gateway.test/blue/v1/chat/completions')).content, 'blue')
  assert.equal((await messageAt('https://grouped.test/chat/completions')).content, 'grouped')
  assert.equal(await say(), 'anywhere')
  for (const path of ['messages', 'responses', 'embeddings', 'models/a:archive']) {
    assert.equal(
      await (await post(`https://app.test/api/v1/${path}`, { text: 'Hi' })).text(),
      'other',
    )
  }
})

test('a resolver may read the request, give a Response, or leave it to the next handler', async (t) => {
  const resolver = async ({ request, body }) => {
    if (body.temperature === 1) return HttpResponse.text('own')
    return body.temperature === 2 ? (await request.json()).model : undefined
  }
  mocking(t, [...llm.chat('first', { once: true, body: { n: 1 } }), ...llm.chat(resolver), others])
  assert.equal(await say({ temperature: 2 }), 'm')
  assert.equal(await (await post(CHAT, { ...BODY, temperature: 1 })).text(), 'own')
  assert.equal(await say({ n: 1 }), 'first')
  assert.equal(await (await post(CHAT, { ...BODY, n: 1 })).text(), 'other')
})

test('each scope has its own place in a script, and running out fails verify()', async (t) => {
  const server = mocking(t, llm.chat(['one', 'two']))
  assert.equal(await say(), 'one')
  const both = server.boundary(async () => [await say(), await say()])
  assert.deepEqual(await Promise.all([both(), both()]), Array(2).fill(['one', 'two']))
  assert.equal(await say(), 'two')
  server.verify()
  assert.equal((await post(CHAT, BODY)).status, 400)
  assert.throws(server.verify, /has run out.*after number 2/)
  server.reset()
  assert.equal(await say(), 'one')
})

test('times and verify({ unused }) count all providers as one handler', async (t) => {
  const handlers = [
    ...llm.chat('Hello', { times: 2 }),
    ...llm.embeddings({ error: 429, once: true }),
  ]
  const server = mocking(t, [...handlers, others])
  const isOther = async (path, body) =>
    (await (await post(`https://llm.test/v1/${path}`, body)).text()) === 'other'
  assert.equal(await isOther('chat/completions', BODY), false)
  assert.equal(await isOther('models/m:generateContent', { contents: [] }), false)
  assert.equal(await isOther('messages', BODY), true)
  assert.equal(await isOther('embeddings', { model: 'm', input: 'a' }), false)
  assert.equal(await isOther('models/m:embedContent', { content: {} }), true)
  server.verify({ unused: true })
})

test('a cut that a mock asks for is not printed', async (t) => {
  const cutting = sse('*/events', ({ client }) => (client.send({ data: 'a' }), client.error()), {
    method: 'POST',
  })
  mocking(t, [...llm.chat({ text: 'One two', cutAfter: 1 }), cutting])
  const printed = t.mock.method(console, 'error', () => {}).mock
  const init = { method: 'POST', body: JSON.stringify({ ...BODY, stream: true }) }
  for (const url of [CHAT, 'https://app.test/events']) {
    for (const args of [[url, init], [new Request(url, init)]])
      await assert.rejects((await fetch(...args)).text(), /terminated/)
  }
  assert.equal(printed.callCount(), 0)
})

test("the conversation counts toward the journal's maxBytes", async (t) => {
  const journal = { maxBytes: 35_000 }
  const server = startMocking(t, llm.chat('a'.repeat(10_000)), { journal })
  await say()
  assert.equal(server.requests().length, 1)
  await say()
  assert.throws(() => server.requests(), { code: 'ERR_STANDIN_JOURNAL_INCOMPLETE' })
})

test('it answers outside any mock', async () => {
  const request = new Request(CHAT, { method: 'POST', body: JSON.stringify(BODY) })
  const { choices } = await (await getResponse(llm.chat(['alone']), request)).json()
  assert.equal(choices[0].message.content, 'alone')
})

test('what the request does not allow is sent, and fails verify() unless validate is off', async (t) => {
  const server = mocking(t, [])
  const tools = [tool('weather'), tool('time')]
  const asking = (schema) => ({ response_format: { type: 'json_schema', json_schema: { schema } } })
  const calling = (name) => ({ toolCalls: [{ name }] })
  const tree = {
    $defs: { id: { type: 'integer' } },
    properties: { id: { $ref: '#/$defs/id' }, child: { $ref: '#' } },
  }
  for (const [reply, more, message] of [
    [calling('wether'), { tools }, /does not offer. Did you mean "weather"\?/],
    [calling('weather'), {}, /It offers: none/],
    [calling('time'), { tools, tool_choice: 'none' }, /tool choice rules out/],
    [calling('time'), { tools, tool_choice: tool('weather') }, /tool choice rules out/],
    [{ object: { child: { id: 'a' } } }, asking(tree), /"child.id" must be an integer/],
    [{}, asking({ type: 'integer', minimum: 2, maximum: 1 }), /none was found that fits/],
  ]) {
    for (const validate of [false, true]) {
      server.reset()
      server.use(...llm.chat(reply, { validate }))
      assert.equal((await post(CHAT, { ...BODY, ...more })).status, 200)
      if (validate) assert.throws(server.verify, message)
      else server.verify()
    }
  }
})

test('input that is left out is seeded, and text that is meant as JSON is kept', async (t) => {
  const server = mocking(t, llm.chat([{ toolCalls: [{ name: 'roll' }] }, '{"broken', 'Prose']))
  const schema = { type: 'object', required: ['sides'], properties: { sides: { const: 6 } } }
  const { tool_calls } = await messageAt(CHAT, { tools: [tool('roll', schema)] })
  assert.equal(tool_calls[0].function.arguments, '{"sides":6}')
  const asJson = { response_format: { type: 'json_object' } }
  assert.equal(await say(asJson), '{"broken')
  assert.equal(typeof JSON.parse(await say(asJson)), 'object')
  server.verify()
})

test('a paced stream follows the clock, and the journal grows with it', async (t) => {
  const server = mocking(t, llm.chat('One two three', { pace: 60_000 }))
  t.mock.timers.enable({ apis: ['setTimeout'] })
  const response = await post(CHAT, { ...BODY, stream: true })
  let text = ''
  const reading = (async () => {
    for await (const chunk of response.body) text += Buffer.from(chunk)
  })()
  const after = async (milliseconds) => {
    await new Promise(setImmediate)
    t.mock.timers.tick(milliseconds)
    await new Promise(setImmediate)
    const heard = eventsIn(text)
      .map((it) => it.choices[0].delta.content ?? '')
      .join('')
    assert.equal(server.requests()[0].decoded.response.text, heard)
    return heard
  }
  assert.deepEqual(
    [await after(59_999), await after(1), await after(60_000)],
    ['', 'One', 'One two'],
  )
  assert.equal(await after(60_000), 'One two three')
  await reading
})

test('reset() ends a stream that is waiting, and leaves no timer', async (t) => {
  const server = mocking(t, llm.chat('One two', { pace: 600_000 }))
  const timers = () => process.getActiveResourcesInfo().filter((it) => it === 'Timeout').length
  const before = timers()
  const reading = (await post(CHAT, { ...BODY, stream: true })).text()
  await new Promise(setImmediate)
  assert.equal(timers(), before + 1)
  server.reset()
  await assert.rejects(reading, { code: 'ERR_STANDIN_RESET' })
  assert.equal(timers(), before)
})

test('a request that the provider could not read gets its 400', async (t) => {
  const server = mocking(t, llm.chat('Hello'))
  for (const body of ['', '[]', '{"model":"m"}']) {
    const response = await fetch(CHAT, { method: 'POST', body })
    assert.equal(response.status, 400)
    assert.match((await response.json()).error.message, /with "messages"/)
  }
  assert.equal(
    await say({ messages: [null, 1, { content: [{}], tool_calls: 2 }], tools: [3, {}] }),
    'Hello',
  )
  server.verify()
})

test('bad input names the cause and the fix', async (t) => {
  const code = 'ERR_STANDIN_INVALID_RESPONSE'
  for (const [reply, message] of [
    [5, /must be a string or an object such as/],
    [{ txt: 'a' }, /has no field "txt". Did you mean "text"\?/],
    [['a', { text: 1 }], /"text" of the reply at index 1 of llm.chat\(\) must be a string/],
    [{ toolCalls: { name: 'a' } }, /must be an array of objects that each have a "name"/],
    [
      { toolCalls: [{ name: 'a', arguments: {} }] },
      /no field "arguments". It accepts: name, input/,
    ],
    [{ object: 1n }, /a value that JSON can hold/],
    [{ text: 'a', object: {} }, /both "text" and "object"/],
    [{ text: 'a', error: 500 }, /use "failAfter"/],
    [{ error: 200 }, /from 400 to 599/],
    [{ error: { message: 'a' } }, /needs a status/],
    [{ finishReason: 'end_turn' }, /one of "stop"/],
    [{ usage: { prompt_tokens: 1 } }, /It accepts: inputTokens, outputTokens/],
  ]) {
    assert.throws(() => llm.chat(reply), { code, message })
  }
  assert.throws(() => llm.chat([]), /but got an empty array/)
  assert.throws(() => llm.chat('a', { baseURL: 'https://a.test' }), /Did you mean "baseUrl"/)
  assert.throws(() => llm.chat('a', { baseUrl: 'a.test' }), /start a base URL with/)
  assert.throws(() => llm.uiStream(() => 'a'), /takes the path of the app's route first/)
  assert.throws(() => llm.embeddings({ dimensions: 0 }), /from 1 to/)

  const server = mocking(
    t,
    llm.chat(() => ({ content: 'a' })),
  )
  assert.equal((await post(CHAT, BODY)).status, 500)
  assert.throws(server.verify, /handlers\.test\.js[^]*no field "content"/)
})
