// OpenAI's and Gemini's APIs for embeddings.
import { tokensIn } from '../answer.ts'
import type { ProviderEndpoint } from '../api.ts'
import { recordOf, recordsOf, stringOf, textOf, type Json } from '../loose-json.ts'
import * as google from './google.ts'
import * as openai from './openai.ts'

interface Input {
  readonly text: string
  /** As the request gave it, unchecked. */
  readonly dimensions: unknown
}

export interface EmbeddingsApi extends ProviderEndpoint {
  /** The field without which a request is refused. */
  readonly requires: string
  read(body: Json, url: string): { model: string; inputs: Input[]; usualDimensions: number }
  write(vectors: readonly Float32Array[], body: Json, texts: readonly string[]): object
}

const openAiEmbeddings: EmbeddingsApi = {
  ending: 'embeddings',
  recognises: ({ model }) => typeof model === 'string',
  requires: 'input',
  errorBody: openai.errorBody,

  read({ model, input, dimensions }) {
    // A list of numbers is one text, given as its tokens.
    const isList = Array.isArray(input) && typeof input[0] !== 'number'
    return {
      model: stringOf(model),
      inputs: (isList ? input : [input]).map((it) => ({ text: String(it), dimensions })),
      usualDimensions: stringOf(model).endsWith('3-large') ? 3072 : 1536,
    }
  },

  write: (vectors, { model, encoding_format }, texts) => ({
    object: 'list',
    model,
    data: vectors.map((vector, index) => ({
      object: 'embedding',
      index,
      embedding: encoding_format === 'base64' ? toBase64(vector) : Array.from(vector),
    })),
    usage: { prompt_tokens: tokensIn(texts), total_tokens: tokensIn(texts) },
  }),
}

const geminiEmbedding: EmbeddingsApi = {
  ending: '[^/]+:embedContent',
  requires: 'content',
  errorBody: google.errorBody,
  read: (body, url) => readGemini([body], url),
  write: ([vector]) => ({ embedding: { values: Array.from(vector!) } }),
}

const geminiBatch: EmbeddingsApi = {
  ending: '[^/]+:batchEmbedContents',
  requires: 'requests',
  errorBody: google.errorBody,
  read: (body, url) => readGemini(recordsOf(body.requests), url),
  write: (vectors) => ({ embeddings: vectors.map((vector) => ({ values: Array.from(vector) })) }),
}

export const EMBEDDINGS_APIS: readonly EmbeddingsApi[] = [
  openAiEmbeddings,
  geminiEmbedding,
  geminiBatch,
]

function readGemini(requests: readonly Json[], url: string): ReturnType<EmbeddingsApi['read']> {
  const inputs = requests.map((request) => ({
    text: textOf(recordOf(request.content).parts),
    dimensions: [request, recordOf(google.field(request, 'embedContentConfig'))]
      .map((holder) => google.field(holder, 'outputDimensionality'))
      .find((it) => it !== undefined),
  }))
  return { model: google.targetOf(url).model, inputs, usualDimensions: 3072 }
}

function toBase64({ buffer }: Float32Array): string {
  const bytes = new Uint8Array(buffer)
  let letters = ''
  // Arguments are passed on the stack, so they go in slices.
  for (let at = 0; at < bytes.length; at += 8192) {
    letters += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192))
  }
  return btoa(letters)
}
