// What only one provider or SDK has.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import Anthropic from '@anthropic-ai/sdk'
import { cosineSimilarity, embed, embedMany, generateText, Output } from 'ai'
import OpenAI, { AzureOpenAI } from 'openai'
import { z } from 'zod'
import { anthropic, google, openai, providers } from './clients.js'
import { llm, mocking, post } from './support.js'

globalThis.AI_SDK_LOG_WARNINGS = false

const model = 'some-model'
const messages = [{ role: 'user', content: 'Hi' }]
const history = ({ messages }) => messages.map(({ role, text }) => `${role} ${text}`).join(', ')

test("errors have each SDK's own class and fields", async (t) => {
  mocking(t, llm.chat({ error: { status: 429, retryAfter: 2500 } }))
  const fromOpenAi = await openai()
    .chat.completions.create({ model, messages })
    .catch((it) => it)
  assert.ok(fromOpenAi instanceof OpenAI.RateLimitError)
  assert.deepEqual(
    [
      fromOpenAi.code,
      fromOpenAi.headers.get('retry-after'),
      fromOpenAi.headers.get('retry-after-ms'),
    ],
    ['rate_limit_exceeded', '3', '2500'],
  )
  const fromAnthropic = await anthropic()
    .messages.create({ model, messages, max_tokens: 1 })
    .catch((it) => it)
  assert.ok(fromAnthropic instanceof Anthropic.RateLimitError)
  assert.equal(fromAnthropic.error.error.type, 'rate_limit_error')
  const fromGoogle = await google()
    .models.generateContent({ model, contents: 'Hi' })
    .catch((it) => it)
  const { status, details } = JSON.parse(fromGoogle.message).error
  assert.deepEqual([status, details[0].retryDelay], ['RESOURCE_EXHAUSTED', '2.5s'])
})

test('Responses remembers a conversation, in its own scope only', async (t) => {
  const server = mocking(
    t,
    llm.chat(({ prompt, ...info }) => (prompt === '?' ? history(info) : 'Yes')),
  )
  const create = (body) => openai().responses.create({ model, ...body })
  const recalled = async (body) => (await create({ input: '?', ...body })).output_text
  const first = await create({ input: 'A', instructions: 'Once', conversation: 'conv_1' })
  const unstored = await create({ input: 'B', store: false })
  assert.equal(await recalled({ previous_response_id: first.id }), 'user A, assistant Yes, user ?')
  assert.equal(await recalled({ conversation: { id: 'conv_1' } }), 'user A, assistant Yes, user ?')
  assert.equal(await recalled({ previous_response_id: unstored.id }), 'user ?')
  const input = [
    { type: 'item_reference', id: first.output[0].id },
    { role: 'user', content: '?' },
  ]
  assert.equal(await recalled({ input }), 'assistant Yes, user ?')
  server.reset()
  assert.equal(await recalled({ previous_response_id: first.id }), 'user ?')
})

test("OpenAI's custom tools take text, and n gives that many choices", async (t) => {
  const server = mocking(t, llm.chat({ toolCalls: [{ name: 'sql', input: 'select "a" from b' }] }))
  const { choices } = await openai().chat.completions.create({
    model,
    messages,
    n: 2,
    tools: [{ type: 'custom', custom: { name: 'sql' } }],
  })
  assert.deepEqual(
    choices.map((it) => it.message.tool_calls[0].custom.input),
    Array(2).fill('select "a" from b'),
  )
  let streamed = ''
  const { output } = await openai()
    .responses.stream({ model, input: 'Hi', tools: [{ type: 'custom', name: 'sql' }] })
    .on('response.custom_tool_call_input.delta', ({ delta }) => (streamed += delta))
    .finalResponse()
  assert.deepEqual([streamed, output[0].input], Array(2).fill('select "a" from b'))
  server.verify()
})

test('Azure is answered by its own paths', async (t) => {
  mocking(t, llm.chat('Hello'))
  const azure = new AzureOpenAI({
    apiKey: 'made-up',
    endpoint: 'https://azure.test',
    apiVersion: '1',
    deployment: 'd',
  })
  const { choices } = await azure.chat.completions.create({ model, messages })
  assert.equal(choices[0].message.content, 'Hello')
})

test('a client that forces a tool to get data gets the object as its call', async (t) => {
  const server = mocking(t, llm.chat([{ object: { city: 'Oslo' } }, 'Prose']))
  const ask = () =>
    generateText({
      model: providers.anthropic(model),
      prompt: 'Hi',
      output: Output.object({ schema: z.object({ city: z.string() }) }),
      providerOptions: { anthropic: { structuredOutputMode: 'jsonTool' } },
    })
  assert.deepEqual((await ask()).output, { city: 'Oslo' })
  assert.equal(typeof (await ask()).output.city, 'string')
  assert.equal(server.requests()[0].decoded.response.toolCalls[0].name, 'json')
  server.verify()
})

test("Gemini's chats keep a streamed answer, and its own schemas are read", async (t) => {
  mocking(t, llm.chat(['One two', history, {}]))
  const chat = google().chats.create({ model })
  await Array.fromAsync(await chat.sendMessageStream({ message: 'A' }))
  const { text } = await chat.sendMessage({ message: 'B' })
  assert.equal(text, 'user A, assistant One, assistant  two, user B')
  const responseSchema = {
    type: 'ARRAY',
    minItems: '4',
    maxItems: '4',
    items: { type: 'STRING', enum: ['x'] },
  }
  const config = { responseMimeType: 'application/json', responseSchema }
  assert.equal(
    (await google().models.generateContent({ model, contents: 'Hi', config })).text,
    '["x","x","x","x"]',
  )
})

test('Gemini streams a JSON array without alt=sse, and takes snake case', async (t) => {
  mocking(t, llm.chat(history))
  const body = { system_instruction: { parts: { text: 'S' } }, contents: { parts: { text: 'U' } } }
  const chunks = await (
    await post('https://gemini.test/v1/models/m-1.5:streamGenerateContent', body)
  ).json()
  assert.deepEqual(
    chunks.map((it) => it.candidates[0].content.parts[0].text),
    ['system', ' S,', ' user', ' U'],
  )
  assert.equal(chunks[0].modelVersion, 'm-1.5')
})

test('every SDK gets the same unit vector for a text', async (t) => {
  const server = mocking(t, llm.embeddings({ dimensions: 64 }))
  const value = 'red apples'
  const byOpenAi = async (more) =>
    (await openai().embeddings.create({ model, input: value, ...more })).data[0].embedding
  const vector = await byOpenAi()
  assert.equal(vector.length, 64)
  assert.ok(Math.abs(Math.hypot(...vector) - 1) < 1e-6)
  for (const other of [
    await byOpenAi({ encoding_format: 'float' }),
    (await google().models.embedContent({ model, contents: value })).embeddings[0].values,
    (await embed({ model: providers.openai.embedding(model), value })).embedding,
    (await embed({ model: providers.google.embedding(model), value })).embedding,
  ]) {
    assert.deepEqual(other, vector)
  }
  assert.equal((await byOpenAi({ dimensions: 3 })).length, 3)
  const config = { outputDimensionality: 5 }
  assert.equal(
    (await google().models.embedContent({ model, contents: value, config })).embeddings[0].values
      .length,
    5,
  )
  await assert.rejects(byOpenAi({ dimensions: 1e9 }), { status: 400 })
  assert.deepEqual(server.requests()[0].decoded, {
    request: { model, texts: [value] },
    response: { vectors: 1, dimensions: 64 },
  })
  server.use(...llm.embeddings({ dimensions: 64, seed: 2 }))
  assert.notDeepEqual(await byOpenAi(), vector)
})

test('texts that share words lie closer, after a retry', async (t) => {
  const server = mocking(t, [...llm.embeddings({ error: 429, once: true }), ...llm.embeddings()])
  const values = ['red apples', 'Apples are red or green', 'a slow train', '']
  const { embeddings } = await embedMany({ model: providers.openai.embedding(model), values })
  const [, near, ...far] = embeddings.map((it) => cosineSimilarity(embeddings[0], it))
  assert.ok(near > 0.4 && far.every((it) => Math.abs(it) < 0.2), `${near} ${far}`)
  assert.deepEqual([embeddings[0].length, server.requests().length], [1536, 2])
})
