// The SDKs' types for what crosses the wire. Each place where they differ from it says why.
import type Anthropic from '@anthropic-ai/sdk'
import type { EmbedContentResponse, GenerateContentResponse } from '@google/genai'
import type { UIMessageChunk } from 'ai'
import type OpenAI from 'openai'

/** Compatible servers add `reasoning_content` to a message or a delta. */
type WithReasoning<Body extends { choices: object[] }, Key extends string> = Omit<
  Body,
  'choices'
> & {
  choices: Array<Body['choices'][number] & Record<Key, { reasoning_content?: string }>>
}

export type Chat = WithReasoning<OpenAI.ChatCompletion, 'message'>
export type ChatError = { error: OpenAI.ErrorObject }
export type ChatEvent = WithReasoning<OpenAI.ChatCompletionChunk, 'delta'> | ChatError
export type Embeddings = OpenAI.CreateEmbeddingResponse

/** The SDK adds `output_text` itself. A custom call in the output has a status too. */
type Item = OpenAI.Responses.ResponseOutputItem | OpenAI.Responses.ResponseCustomToolCallItem
export type Responses = Omit<OpenAI.Responses.Response, 'output_text' | 'output'> & {
  output: Item[]
}
export type ResponsesError = ChatError
type OnTheWire<Event> = Event extends { response: unknown }
  ? Omit<Event, 'response'> & { response: Responses }
  : Event extends { item: unknown }
    ? Omit<Event, 'item'> & { item: Item }
    : Event extends { type: 'error' }
      ? Event & ChatError
      : Event
export type ResponsesEvent = OnTheWire<OpenAI.Responses.ResponseStreamEvent>

type AnthropicMessage = Anthropic.Message
export type { AnthropicMessage as Anthropic }
export type AnthropicError = Anthropic.ErrorResponse
export type AnthropicEvent = Anthropic.RawMessageStreamEvent | AnthropicError

/** Google's SDK has classes with getters, and enums where the wire has their strings. */
type Plain<Value> = Value extends string
  ? `${Value}`
  : Value extends object
    ? { [Key in keyof Value]?: Plain<Value[Key]> }
    : Value
export type Gemini = Plain<GenerateContentResponse>
/** The SDK has no type for an error's body, so this is `google.rpc.Status` in JSON. */
export type GeminiError = {
  error: { code: number; message: string; status: string; details?: object[] }
}
export type GeminiEvent = Gemini | GeminiError
export type GeminiEmbeddings = Plain<EmbedContentResponse>

export type UiEvent = UIMessageChunk
