import type { UsableSchema } from '../sources/llm/json-schemas.ts'
import { createLlm, type Llm } from '../sources/llm/llm.ts'
import { OpenApiDocument } from '../sources/openapi/document/document.ts'
import { generate } from '../sources/openapi/samples/generator.ts'
import { SchemaReader } from '../sources/openapi/schema/schema-reader.ts'
import { Validator } from '../sources/openapi/schema/validator.ts'

export type { Llm } from '../sources/llm/llm.ts'
export type {
  LlmAnswers,
  LlmChatOptions,
  LlmEmbeddingsOptions,
  LlmError,
  LlmMessage,
  LlmReply,
  LlmRequest,
  LlmResolver,
  LlmResolverInfo,
  LlmTool,
  LlmToolCall,
  LlmToolResult,
  LlmUiStreamOptions,
} from '../sources/llm/types.ts'

/**
 * Creates handlers that stand in for language models. Say what the model answers, once, for any provider.
 *
 * @example
 * server.use(...llm.chat(({ prompt }) => `You said: ${prompt}`))
 */
export const llm: Llm = /* @__PURE__ */ createLlm(readSchema)

/** A source imports no other, so the OpenAPI source's sampler and validator are handed in from here. */
function readSchema(json: Record<string, unknown>, name: string): UsableSchema {
  // The schema is the document's root, so that a reference such as `#/$defs/city` resolves.
  const document = new OpenApiDocument({ ...json, openapi: '3.1' }, `the schema of ${name}`)
  const schema = new SchemaReader(document).read(document.at())
  return {
    sample: (random) => generate(document, schema, { random }),
    violationsOf: (value) => new Validator('response', 'intent').evaluate(schema, value).violations,
  }
}
