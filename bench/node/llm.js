// One call through a model's SDK: to `llm.chat()`, or to a loopback server that sends the same bytes.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { resolveStandin } from '../standin.js'

export const ANSWER =
  'It is 21 degrees in Oslo today, with a light wind and no rain until late in the evening.'

const MOCKED_ORIGIN = 'http://llm.test'
const [apiKey, model, prompt] = ['made-up', 'some-model', 'How is the weather?']
const messages = [{ role: 'user', content: prompt }]

async function joined(chunks, textOf) {
  let text = ''
  for await (const chunk of await chunks) text += textOf(chunk) ?? ''
  return text
}

/** Each gives a function that asks once, and resolves with the text. */
const sdks = {
  async openai(baseURL, stream) {
    const { OpenAI } = await import('openai')
    const { completions } = new OpenAI({ apiKey, baseURL }).chat
    const create = () => completions.create({ model, messages, stream })
    return stream
      ? () => joined(create(), (it) => it.choices[0].delta.content)
      : async () => (await create()).choices[0].message.content
  },

  async '@anthropic-ai/sdk'(baseURL, stream) {
    const { Anthropic } = await import('@anthropic-ai/sdk')
    const client = new Anthropic({ apiKey, baseURL })
    const create = () => client.messages.create({ model, messages, stream, max_tokens: 100 })
    return stream
      ? () => joined(create(), (it) => it.delta?.text)
      : async () => (await create()).content[0].text
  },

  async '@google/genai'(baseUrl, stream) {
    const { GoogleGenAI } = await import('@google/genai')
    const { models } = new GoogleGenAI({ apiKey, vertexai: false, httpOptions: { baseUrl } })
    const body = { model, contents: prompt }
    return stream
      ? () => joined(models.generateContentStream(body), (it) => it.text)
      : async () => (await models.generateContent(body)).text
  },

  async ai(baseURL, stream) {
    const { generateText, streamText } = await import('ai')
    const { createOpenAI } = await import('@ai-sdk/openai')
    const options = { model: createOpenAI({ apiKey, baseURL }).responses(model), prompt }
    return stream
      ? () => joined(streamText(options).textStream, (it) => it)
      : async () => (await generateText(options)).text
  },
}

export async function prepareCall({ contender, sdk, stream }) {
  const { llm } = await import(resolveStandin('standin/llm'))
  const handlers = llm.chat(() => ANSWER)
  if (contender !== 'standin') return sdks[sdk](await startLoopback(handlers), stream)
  const { setupServer } = await import(resolveStandin('standin/node'))
  setupServer(...handlers).listen({ onUnhandledRequest: 'error' })
  return sdks[sdk](MOCKED_ORIGIN, stream)
}

/** It asks the handlers once, with nothing intercepted, and from then on only writes that answer. */
async function startLoopback(handlers) {
  const { getResponse } = await import(resolveStandin('standin'))
  let answer
  async function learn(url, body) {
    const request = new Request(MOCKED_ORIGIN + url, { method: 'POST', body })
    const response = await getResponse(handlers, request)
    return { type: response.headers.get('content-type'), text: await response.text() }
  }
  const server = createServer((request, response) => {
    let body = ''
    request.on('data', (chunk) => (body += chunk))
    request.on('end', async () => {
      answer ??= await learn(request.url, body)
      response.setHeader('content-type', answer.type).end(answer.text)
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${server.address().port}`
}
