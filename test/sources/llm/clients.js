// Each real SDK behind one interface, through its own stream helpers and tool loops where it has them.
import { createAnthropic } from '@ai-sdk/anthropic'
import { createGoogleGenerativeAI } from '@ai-sdk/google'
import { createOpenAI } from '@ai-sdk/openai'
import Anthropic from '@anthropic-ai/sdk'
import { betaZodTool } from '@anthropic-ai/sdk/helpers/beta/zod'
import { zodOutputFormat } from '@anthropic-ai/sdk/helpers/zod'
import { GoogleGenAI } from '@google/genai'
import { generateText, Output, stepCountIs, streamText, tool } from 'ai'
import OpenAI from 'openai'
import {
  zodFunction,
  zodResponseFormat,
  zodResponsesFunction,
  zodTextFormat,
} from 'openai/helpers/zod'
import { z } from 'zod'

// The SDKs would take keys, hosts and cloud projects from these.
for (const name of Object.keys(process.env)) {
  if (/^(OPENAI|ANTHROPIC|GOOGLE|GEMINI|AI_GATEWAY)_/.test(name)) delete process.env[name]
}

const apiKey = 'made-up'
export const SYSTEM = 'Be brief.'
export const WEATHER_INPUT = z.object({ city: z.string() })
const description = 'Gives the weather'

export const openai = (maxRetries = 0) =>
  new OpenAI({ apiKey, baseURL: 'https://openai.test/v1', maxRetries })
export const anthropic = (maxRetries = 0) =>
  new Anthropic({ apiKey, baseURL: 'https://anthropic.test', maxRetries })
export const google = (retries = 0) =>
  new GoogleGenAI({
    apiKey,
    vertexai: false,
    httpOptions: {
      baseUrl: 'https://gemini.test',
      retryOptions: { attempts: retries + 1, initialDelay: 0.001 },
    },
  })
export const providers = {
  openai: createOpenAI({ apiKey, baseURL: 'https://openai.test/v1' }),
  anthropic: createAnthropic({ apiKey, baseURL: 'https://anthropic.test/v1' }),
  google: createGoogleGenerativeAI({ apiKey, baseURL: 'https://gemini.test/v1beta' }),
}

/**
 * `ask` takes `{ prompt, stream, retries, signal, onText, schema, weather }`, where `weather` is a
 * tool to run until the model has an answer. It gives `{ text, reasoning, finish, usage, object }`.
 * `finishes` are the client's names for stop, length and content-filter.
 */
export const clients = [
  {
    name: 'openai, Chat Completions',
    api: 'openai-chat',
    finishes: ['stop', 'length', 'content_filter'],
    async ask({ prompt, stream, retries, signal, onText, schema, weather }) {
      const { completions } = openai(retries).chat
      const body = {
        model: 'some-model',
        messages: [
          { role: 'developer', content: SYSTEM },
          { role: 'user', content: prompt },
        ],
        ...(schema && { response_format: zodResponseFormat(schema, 'answer') }),
        ...(stream && { stream, stream_options: { include_usage: true } }),
      }
      const tools = [
        zodFunction({ name: 'weather', description, parameters: WEATHER_INPUT, function: weather }),
      ]
      const runner = weather
        ? completions.runTools({ ...body, tools })
        : stream && completions.stream(body, { signal })
      let reasoning = ''
      if (runner) {
        runner.on('content.delta', ({ delta }) => delta && onText?.(delta))
        runner.on(
          'chunk',
          ({ choices }) => (reasoning += choices[0]?.delta.reasoning_content ?? ''),
        )
      }
      const { choices, usage } = await (runner
        ? runner.finalChatCompletion()
        : completions[schema ? 'parse' : 'create'](body, { signal }))
      const [{ message, finish_reason }] = choices
      return {
        text: message.content ?? '',
        reasoning: reasoning || message.reasoning_content,
        finish: finish_reason,
        usage: [usage.prompt_tokens, usage.completion_tokens],
        object: message.parsed,
      }
    },
  },
  {
    name: 'openai, Responses',
    api: 'openai-responses',
    finishes: ['completed', 'max_output_tokens', 'content_filter'],
    async ask({ prompt, stream, retries, signal, onText, schema, weather }) {
      const { responses } = openai(retries)
      const send = (more) => {
        const body = {
          model: 'some-model',
          instructions: SYSTEM,
          ...(schema && { text: { format: zodTextFormat(schema, 'answer') } }),
          ...(weather && {
            tools: [
              zodResponsesFunction({ name: 'weather', description, parameters: WEATHER_INPUT }),
            ],
          }),
          ...more,
        }
        if (!stream) return responses.parse(body, { signal })
        return responses
          .stream(body, { signal })
          .on('response.output_text.delta', ({ delta }) => onText?.(delta))
          .finalResponse()
      }
      let response = await send({ input: prompt })
      const itemsOf = (type) => response.output.filter((item) => item.type === type)
      while (itemsOf('function_call').length > 0) {
        const input = itemsOf('function_call').map(({ call_id, parsed_arguments }) => ({
          type: 'function_call_output',
          call_id,
          output: JSON.stringify(weather(parsed_arguments)),
        }))
        response = await send({ input, previous_response_id: response.id })
      }
      return {
        text: response.output_text,
        reasoning: itemsOf('reasoning')[0]?.summary[0].text,
        finish: response.incomplete_details?.reason ?? response.status,
        usage: [response.usage.input_tokens, response.usage.output_tokens],
        object: response.output_parsed,
      }
    },
  },
  {
    name: '@anthropic-ai/sdk',
    api: 'anthropic',
    finishes: ['end_turn', 'max_tokens', 'refusal'],
    async ask({ prompt, stream, retries, signal, onText, schema, weather }) {
      const { messages, beta } = anthropic(retries)
      const body = {
        model: 'some-model',
        max_tokens: 100,
        system: SYSTEM,
        messages: [{ role: 'user', content: prompt }],
        ...(schema && { output_config: { format: zodOutputFormat(schema) } }),
      }
      const run = (input) => JSON.stringify(weather(input))
      const tools = [betaZodTool({ name: 'weather', description, inputSchema: WEATHER_INPUT, run })]
      const { content, stop_reason, usage, parsed_output } = await (weather
        ? beta.messages.toolRunner({ ...body, tools, stream }).runUntilDone()
        : stream
          ? messages
              .stream(body, { signal })
              .on('text', (text) => onText?.(text))
              .finalMessage()
          : messages.parse(body, { signal }))
      return {
        text: content.find(({ type }) => type === 'text')?.text ?? '',
        reasoning: content.find(({ type }) => type === 'thinking')?.thinking,
        finish: stop_reason,
        usage: [usage.input_tokens, usage.output_tokens],
        object: parsed_output,
      }
    },
  },
  {
    name: '@google/genai',
    api: 'gemini',
    finishes: ['STOP', 'MAX_TOKENS', 'SAFETY'],
    async ask({ prompt, stream, retries, signal, onText, schema, weather }) {
      const parameters = {
        type: 'OBJECT',
        properties: { city: { type: 'STRING' } },
        required: ['city'],
      }
      const callable = {
        tool: async () => ({
          functionDeclarations: [{ name: 'weather', description, parameters }],
        }),
        callTool: async (calls) =>
          calls.map(({ id, name, args }) => ({
            functionResponse: { id, name, response: { output: weather(args) } },
          })),
      }
      const config = {
        systemInstruction: SYSTEM,
        abortSignal: signal,
        ...(schema && {
          responseMimeType: 'application/json',
          responseJsonSchema: z.toJSONSchema(schema),
        }),
        ...(weather && { tools: [callable] }),
      }
      const { models } = google(retries)
      const body = { model: 'some-model', contents: prompt, config }
      const chunks = stream
        ? await models.generateContentStream(body)
        : [await models.generateContent(body)]
      const result = { text: '', reasoning: '' }
      for await (const { candidates, usageMetadata } of chunks) {
        for (const { text = '', thought } of candidates[0].content.parts) {
          result[thought ? 'reasoning' : 'text'] += text
          if (text && !thought) onText?.(text)
        }
        result.finish = candidates[0].finishReason
        result.usage = [usageMetadata?.promptTokenCount, usageMetadata?.candidatesTokenCount]
      }
      return { ...result, object: schema && JSON.parse(result.text) }
    },
  },
  // Its provider for OpenAI itself drops the reasoning that compatible servers send.
  { ...aiSdk('openai-chat', providers.openai.chat('some-model')), dropsReasoning: true },
  aiSdk('openai-responses', providers.openai.responses('some-model')),
  aiSdk('anthropic', providers.anthropic('some-model')),
  aiSdk('gemini', providers.google('some-model')),
]

function aiSdk(api, model) {
  return {
    name: `ai, ${api}`,
    api,
    finishes: ['stop', 'length', 'content-filter'],
    async ask({ prompt, stream, retries = 0, signal, onText, schema, weather }) {
      const result = await (stream ? streamText : generateText)({
        model,
        instructions: SYSTEM,
        prompt,
        maxOutputTokens: 100,
        maxRetries: retries,
        abortSignal: signal,
        stopWhen: stepCountIs(5),
        onError() {},
        ...(schema && { output: Output.object({ schema }) }),
        ...(weather && {
          tools: {
            weather: tool({
              description,
              inputSchema: WEATHER_INPUT,
              execute: (input) => weather(input),
            }),
          },
        }),
      })
      for await (const part of stream ? result.fullStream : []) {
        if (part.type === 'error') throw part.error
        if (part.type === 'text-delta' && part.text) onText?.(part.text)
      }
      const { text, reasoningText, finishReason, usage } = (await result.steps).at(-1)
      return {
        text,
        reasoning: reasoningText,
        finish: finishReason,
        usage: [usage.inputTokens, usage.outputTokens],
        object: schema && (await result.output),
      }
    },
  }
}
