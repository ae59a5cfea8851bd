// An SDK asks for a stream in its body and still accepts only JSON, which a document's mocks must see through.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import OpenAI from 'openai'
import { content, documentOf, serve } from '../openapi/support.js'

const object = (properties) => ({ type: 'object', properties })
const TEXT = { type: 'string' }
const answerWith = (part) =>
  object({
    id: TEXT,
    choices: {
      type: 'array',
      items: object({
        index: { type: 'integer' },
        [part]: object({
          role: { enum: ['assistant'] },
          content: TEXT,
          refusal: { type: ['string', 'null'] },
        }),
        finish_reason: { enum: ['stop'] },
      }),
    },
  })

const DOCUMENT = documentOf({
  '/chat/completions': {
    post: {
      requestBody: content(object({ stream: { type: 'boolean' } })),
      responses: {
        200: {
          content: {
            'application/json': { schema: answerWith('message') },
            'text/event-stream': { schema: answerWith('delta') },
          },
        },
      },
    },
  },
})
const QUESTION = { model: 'small', messages: [{ role: 'user', content: 'Hi' }] }

test("OpenAI's SDK reads the event stream of an OpenAPI document", async (t) => {
  await serve(t, DOCUMENT)
  const { completions } = new OpenAI({ apiKey: 'none', baseURL: 'https://api.test' }).chat

  const texts = []
  for await (const chunk of await completions.create({ ...QUESTION, stream: true })) {
    texts.push(chunk.choices[0].delta.content)
  }
  assert.equal(texts.filter(Boolean).length, 3)

  const { message } = (await completions.stream(QUESTION).finalChatCompletion()).choices[0]
  assert.equal(message.content, texts.join(''))
  assert.equal(message.refusal, null)
})
