import { isRecord } from '../../core/base/json.ts'
import { wholeNumber, type OptionRule } from '../../core/base/option-check.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { noteDecoded } from '../../core/scope/visit.ts'
import type { EmbeddingsApi } from './apis/embeddings.ts'
import type { Received } from './endpoint-handler.ts'
import { refuse, refuseMalformed } from './refusal.ts'
import type { LlmEmbeddingsOptions } from './types.ts'
import { vectorOf } from './vectors.ts'

export const DIMENSIONS: OptionRule = /* @__PURE__ */ wholeNumber(
  1,
  16_384,
  'a whole number from 1 to 16384',
)

export function embed(
  api: EmbeddingsApi,
  { exchange, url, body }: Received,
  options: LlmEmbeddingsOptions,
): Response {
  if (!isRecord(body) || !body[api.requires]) return refuseMalformed(api, api.requires, exchange)
  const { model, inputs, usualDimensions } = api.read(body, url)
  const texts = inputs.map(({ text }) => text)
  noteDecoded(exchange, { request: { model, texts } })
  if (options.error) return refuse(api, options.error, exchange)

  const lengths = inputs.map((it) => it.dimensions ?? options.dimensions ?? usualDimensions)
  if (!lengths.every(DIMENSIONS.accepts)) {
    const message = `The dimensions must be ${DIMENSIONS.expected}.`
    return refuse(api, { status: 400, message }, exchange)
  }
  const vectors = texts.map((text, at) => vectorOf(text, Number(lengths[at]), options.seed ?? 1))
  noteDecoded(exchange, { response: { vectors: vectors.length, dimensions: lengths[0] } })
  return HttpResponse.json(api.write(vectors, body, texts))
}
