// What one provider's API is to the rest of this source: a way to read requests and write answers.
import type { Json } from './loose-json.ts'
import type { Memory } from './memory.ts'
import type { MadeCall } from './messages.ts'
import type { LlmError, LlmReply, LlmRequest, LlmTool } from './types.ts'

export interface Endpoint {
  /** For a path that an app's own API may have too, such as `/messages`. */
  recognises?(body: Json): boolean
  errorBody(error: Refusal): object | string
}

export interface ChatApi extends Endpoint {
  readonly name: LlmRequest['api']
  /** The field without which a request is refused, if there is one. */
  readonly requires?: string
  read(call: Call): Question
  /** Left out by an API that always streams. */
  whole?(answer: Answer, call: Call): object
  frames(answer: Answer, call: Call): Iterable<Frame>
  /** What a stream ends with when it fails, after `sent` frames. */
  failureFrames(error: Refusal, answer: Answer, call: Call, sent: number): Frame[]
  /** Server-Sent Events, if this is left out or gives nothing. */
  framing?(call: Call): Framing | undefined
  /** For an API that keeps conversations on its side. */
  remember?(answer: Answer, call: Call, asked: LlmRequest): void
}

/** An endpoint whose path the provider has fixed. */
export interface ProviderEndpoint extends Endpoint {
  /** A regular expression for the last segments of the path. It may have no groups. */
  readonly ending: string
}

export interface ProviderApi extends ChatApi, ProviderEndpoint {}

/** One HTTP request to an API. */
export interface Call {
  readonly body: Json
  readonly url: string
  readonly memory: Memory
}

export interface Question extends Pick<LlmRequest, 'model' | 'messages' | 'schema' | 'stream'> {
  /** Undefined where the request does not tell, as the app's own server has the tools. */
  readonly tools: readonly LlmTool[] | undefined
  /** The names of the tools that may be called this time, if the request narrows them. */
  readonly allowedTools?: readonly string[] | undefined
  /** Whether the answer has to be a tool call. */
  readonly needsToolCall?: boolean
}

/** A reply with nothing left open. Its texts are in the pieces in which a stream sends them. */
export interface Answer {
  /** Without the prefix that each API gives it. */
  readonly id: string
  readonly model: string
  /** In seconds since the epoch. */
  readonly createdAt: number
  readonly reasoning: readonly string[]
  readonly text: readonly string[]
  readonly toolCalls: readonly AnswerCall[]
  readonly finishReason: NonNullable<LlmReply['finishReason']>
  readonly usage: { readonly inputTokens: number; readonly outputTokens: number }
  readonly uiChunks: readonly object[]
  /** Whether the stream will stop short of its end. */
  readonly isInterrupted: boolean
}

export interface AnswerCall extends MadeCall {
  /** The input as JSON. */
  readonly pieces: readonly string[]
  readonly output?: unknown
}

export type Refusal = LlmError & { readonly message: string }

/** One event of a stream. */
export interface Frame {
  /** Left out where an API has nothing to send for a piece. */
  readonly data?: object | string
  readonly event?: string
  /** The piece of the answer that it carries, which pacing and interruptions count. */
  readonly piece?: Piece
  /** Whether it is sent even by a stream that stops before its first piece. */
  readonly isOpening?: boolean
}

export interface Piece {
  readonly of: 'text' | 'reasoning' | AnswerCall
  readonly text: string
}

export interface Framing {
  readonly headers: Record<string, string>
  /** `position` counts from 0. */
  encode(data: string, event: string | undefined, position: number): string
  readonly end?: string
}

export const EVENT_STREAM: Framing = {
  headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-cache' },
  encode: (data, event) => `${event ? `event: ${event}\n` : ''}data: ${data}\n\n`,
}
