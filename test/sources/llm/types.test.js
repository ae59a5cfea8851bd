// Each body and event that the mocks send is written out as a literal of the SDK's own type, so that
// the type checker finds a field that is missing, mistyped or unknown.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { eventsIn, llm, mocking, post } from './support.js'

const messages = [{ role: 'user', content: 'Hi' }]
const parameters = { type: 'object' }
const APIS = {
  Chat: (stream) => [
    'chat/completions',
    {
      model: 'm',
      messages,
      stream,
      stream_options: { include_usage: true },
      tools: [
        { type: 'function', function: { name: 'weather', parameters } },
        { type: 'custom', custom: { name: 'sql' } },
      ],
    },
  ],
  Responses: (stream) => [
    'responses',
    {
      model: 'm',
      input: 'Hi',
      stream,
      tools: [
        { type: 'function', name: 'weather', parameters, strict: false },
        { type: 'custom', name: 'sql' },
      ],
    },
  ],
  Anthropic: (stream) => ['messages', { model: 'm', messages, stream }],
  Gemini: (stream) => [
    `models/m:${stream ? 'streamGenerateContent?alt=sse' : 'generateContent'}`,
    { contents: [] },
  ],
  Ui: () => ['ui', { messages: [] }],
}

const REPLIES = [
  {
    reasoning: 'Let me see.',
    text: 'One two',
    toolCalls: [
      { name: 'weather', output: 1 },
      { name: 'sql', input: { a: 1 } },
    ],
  },
  { text: 'One', finishReason: 'length' },
  { finishReason: 'content-filter' },
  { text: 'One two', failAfter: 1 },
  ...[400, 401, 402, 403, 404, 409, 429, 500, 504, 529].map((error) => ({ error })),
]

function compile(lines) {
  const folder = join(import.meta.dirname, 'node_modules/.cache')
  mkdirSync(folder, { recursive: true })
  writeFileSync(
    join(folder, 'sent.ts'),
    `import type * as Sdk from '../../sdk-types.js'\n${lines.join('\n')}`,
  )
  const args = [join(root, 'node_modules/typescript/bin/tsc'), '-p', import.meta.dirname]
  return spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout
}

test("all that is sent has the SDKs' own types", async (t) => {
  const server = mocking(t, llm.embeddings({ dimensions: 2 }))
  const lines = new Set()
  const add = (type, value) => lines.add(`;(${JSON.stringify(value)}) satisfies Sdk.${type}`)
  for (const reply of REPLIES) {
    server.use(...llm.chat(reply, { validate: false }), ...llm.uiStream('*/ui', reply))
    for (const [api, requestOf] of Object.entries(APIS)) {
      for (const stream of api === 'Ui' ? [true] : [false, true]) {
        const [path, body] = requestOf(stream)
        const response = await post(`https://api.test/${path}`, body)
        if (!response.ok) {
          if (api !== 'Ui') add(`${api}Error`, await response.json())
        } else if (!stream) add(api, await response.json())
        else for (const event of eventsIn(await response.text())) add(`${api}Event`, event)
      }
    }
  }
  add(
    'Embeddings',
    await (await post('https://api.test/embeddings', { model: 'm', input: 'a' })).json(),
  )
  const batch = { requests: [{ content: { parts: [] } }] }
  add('GeminiEmbeddings', await (await post('https://api.test/m:batchEmbedContents', batch)).json())
  assert.ok(lines.size > 150, `only ${lines.size} were checked`)

  // These show that the check can fail.
  for (const api of Object.keys(APIS)) {
    const line = [...lines].find((it) => it.endsWith(`Sdk.${api}Event`))
    lines.add(`// @ts-expect-error\n${line.replace('({', '({"unknown":1,')}`)
  }
  assert.equal(compile([...lines]), '')
})
