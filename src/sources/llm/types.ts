import type { MaybePromise } from '../../core/base/types.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import type { PathParams } from '../../core/routing/path-params.ts'

/** What a client asked of a model, in the same shape for every provider. */
export interface LlmRequest {
  /** Which API the client called. */
  readonly api: 'openai-chat' | 'openai-responses' | 'anthropic' | 'gemini' | 'ui-stream'
  /** The model's name as the client gave it, or `''` if it gave none. */
  readonly model: string
  /** The text of the last user message. */
  readonly prompt: string
  /** The whole conversation, oldest first, with the system prompt as a message. */
  readonly messages: readonly LlmMessage[]
  /** The tools that the model may call. */
  readonly tools: readonly LlmTool[]
  /** What the tools have given since the model last spoke. */
  readonly toolResults: readonly LlmToolResult[]
  /** The JSON Schema that the answer is to fit, if the client asked for structured output. */
  readonly schema: Record<string, unknown> | undefined
  /** Whether the client asked for a stream. */
  readonly stream: boolean
}

/** One message of a conversation. */
export interface LlmMessage {
  /** Who spoke. OpenAI's `developer` is `system` here, and Gemini's `model` is `assistant`. */
  readonly role: 'system' | 'user' | 'assistant' | 'tool'
  /** The message's text parts, joined by line breaks. Images and files are left out. */
  readonly text: string
  /** The calls that an assistant message made. */
  readonly toolCalls?: ReadonlyArray<Required<Pick<LlmToolCall, 'id' | 'name' | 'input'>>>
  /** The result that a tool message carries. */
  readonly toolResult?: LlmToolResult
}

/** A tool that the client offers to the model. */
export interface LlmTool {
  /** The name to call it by. A provider's built-in tool without one goes by its type. */
  readonly name: string
  /** What the client tells the model about it. */
  readonly description: string | undefined
  /** The JSON Schema of its input, if it has one. */
  readonly schema: Record<string, unknown> | undefined
}

/** What the client's tool gave for one call. */
export interface LlmToolResult {
  /** The id of the call. */
  readonly id: string
  /** The tool's name, or `''` if the conversation does not hold the call. */
  readonly name: string
  /** The result. Text that is JSON has been parsed. */
  readonly output: unknown
  /** Whether the client marked it as a failure. OpenAI's APIs have no such mark. */
  readonly isError: boolean
}

/** A call that the model makes. */
export interface LlmToolCall {
  /** The name of a tool that the request offers. */
  readonly name: string
  /**
   * The arguments.
   *
   * @default Seeded data that fits the tool's schema
   */
  readonly input?: unknown
  /**
   * The id by which the client's result refers to the call.
   *
   * @default A new id
   */
  readonly id?: string
  /** For `llm.uiStream()` only: the result of a tool that runs on the server. */
  readonly output?: unknown
}

/** A provider's refusal of a request. */
export interface LlmError {
  /** The HTTP status, from 400 to 599. */
  readonly status: number
  /**
   * The message in the error's body.
   *
   * @default A sentence that suits the status
   */
  readonly message?: string
  /**
   * The provider's own name for the error: OpenAI's `code`, Anthropic's `type` or Gemini's `status`.
   *
   * @default The usual one for the status
   * @example 'context_length_exceeded'
   */
  readonly code?: string
  /**
   * The milliseconds that the retry headers tell the client to wait.
   *
   * @default 1 for 408, 429 and from 500 up, and otherwise no such headers
   */
  readonly retryAfter?: number
}

/** What the model answers, and how the answer arrives. */
export interface LlmReply {
  /** The answer. A stream sends a string word by word, and an array item by item. */
  readonly text?: string | readonly string[]
  /** What the model thinks before it answers. It is streamed as `text` is. */
  readonly reasoning?: string | readonly string[]
  /**
   * The tools to call.
   *
   * @example [{ name: 'weather', input: { city: 'Oslo' } }]
   */
  readonly toolCalls?: readonly LlmToolCall[]
  /**
   * Structured output, in place of `text`.
   *
   * @default Seeded data that fits the request's schema, if it has one
   */
  readonly object?: unknown
  /**
   * Why the model stopped.
   *
   * @default 'tool-calls' if it calls a tool, and otherwise 'stop'
   */
  readonly finishReason?: 'stop' | 'length' | 'tool-calls' | 'content-filter'
  /**
   * The token counts to report.
   *
   * @default One token for every four characters
   */
  readonly usage?: { readonly inputTokens?: number; readonly outputTokens?: number }
  /**
   * Refuses the request with the provider's own error body and retry headers.
   *
   * @example { error: 429 }
   */
  readonly error?: number | LlmError
  /**
   * The milliseconds before each piece of a stream. A piece is a word, or a part of a tool's input.
   *
   * @default The handler's `pace`
   */
  readonly pace?: number
  /** Sends this many pieces, and then nothing more, with the connection left open. */
  readonly stallAfter?: number
  /** Sends this many pieces, and then cuts the connection. */
  readonly cutAfter?: number
  /** Sends this many pieces, and then the provider's error event for `error`, or else for a 500. */
  readonly failAfter?: number
  /**
   * For `llm.uiStream()` only: more chunks of the AI SDK's protocol, sent before the answer.
   *
   * @example [{ type: 'source-url', sourceId: '1', url: 'https://docs.test' }]
   */
  readonly uiChunks?: ReadonlyArray<{ readonly type: string; readonly [field: string]: unknown }>
}

/** What a resolver is told. */
export interface LlmResolverInfo extends LlmRequest {
  /** The request's JSON as the provider would get it, for settings such as `temperature`. */
  readonly body: Record<string, unknown>
  /** The HTTP request, with its body unread. */
  readonly request: Request
  /** The parameters in `baseUrl`, or in the path of `llm.uiStream()`. */
  readonly params: PathParams
  /** The request's cookies. */
  readonly cookies: Record<string, string>
}

/** Says what the model answers. A `Response` is sent as it is, and nothing lets the next handler try. */
export type LlmResolver = (
  info: LlmResolverInfo,
) => MaybePromise<string | LlmReply | Response | undefined | void>

/** One reply to every request, a resolver, or a script with one of either for each request in turn. */
export type LlmAnswers =
  | string
  | LlmReply
  | LlmResolver
  | ReadonlyArray<string | LlmReply | LlmResolver>

/** The options of `llm.uiStream()`. */
export interface LlmUiStreamOptions extends RequestHandlerOptions {
  /**
   * The milliseconds before each piece of a stream, for replies with no `pace` of their own.
   *
   * @default 0
   */
  pace?: number
}

interface ProviderOptions extends RequestHandlerOptions {
  /**
   * Answers only the requests below this URL.
   *
   * @default Any origin
   * @example 'https://gateway.test/openai'
   */
  baseUrl?: string
  /**
   * Another seed gives other generated data.
   *
   * @default 1
   */
  seed?: string | number
}

/** The options of `llm.chat()`. */
export interface LlmChatOptions extends ProviderOptions, LlmUiStreamOptions {
  /**
   * Whether `verify()` fails for a tool call or an `object` that the request does not allow. Turn it
   * off to test how the app copes with a model's mistakes.
   *
   * @default true
   */
  validate?: boolean
}

/** The options of `llm.embeddings()`. */
export interface LlmEmbeddingsOptions extends ProviderOptions {
  /**
   * The length of a vector, where the request names none.
   *
   * @default 3072 for text-embedding-3-large and for Gemini, and otherwise 1536
   */
  dimensions?: number
  /**
   * Refuses each request with the provider's own error.
   *
   * @example { error: 429, once: true }
   */
  error?: number | LlmError
}
