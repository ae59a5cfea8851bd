export type Bytes = Uint8Array<ArrayBuffer>

/** Names are in lower case. */
export type HeaderLines = ReadonlyArray<readonly [name: string, value: string]>

/** A request and its response as plain data: what is read from a HAR, and what is written to one. */
export interface Traffic {
  /** In milliseconds since the epoch. */
  readonly startedAt: number
  /** In milliseconds. */
  readonly duration: number
  readonly request: RequestData
  readonly response: ResponseData | NoResponse
}

export interface RequestData {
  readonly method: string
  /** Absolute and normalised, with no fragment. */
  readonly url: string
  readonly headers: HeaderLines
  /** Decompressed. Empty if there was none, and undefined if it is not known. */
  readonly body: Bytes | FormPart[] | undefined
}

export interface FormPart {
  readonly name: string
  readonly fileName?: string | undefined
  readonly contentType?: string | undefined
  /** Undefined if it is not known. */
  readonly content: Bytes | undefined
}

export interface ResponseData {
  readonly status: number
  readonly statusText: string
  readonly headers: HeaderLines
  /** Decompressed. Undefined if it is not known. */
  readonly body: Bytes | undefined
  /** Whether the body is only the start of a stream. */
  readonly isCutShort?: boolean
  /** For a body that came in parts. */
  readonly streaming?: Streaming | undefined
  /** Whether the body was stored as text, and so is in UTF-8 whatever the headers say. */
  readonly isTranscoded?: boolean
}

/** Times are in milliseconds since the response's head. */
export interface Streaming {
  readonly chunks: readonly Chunk[]
  /** When the body ended. */
  readonly duration: number
}

export interface Chunk {
  /** In bytes of the body as it is kept. */
  readonly size: number
  readonly time: number
}

export interface NoResponse {
  readonly error: string
}

export function headerIn(headers: HeaderLines, name: string): string | undefined {
  return headers.find((line) => line[0] === name)?.[1]
}

export function contentTypeOf({ headers }: { headers: HeaderLines }): string {
  return headerIn(headers, 'content-type') ?? ''
}

export function isUrlEncoded(contentType: string): boolean {
  return /x-www-form-urlencoded/i.test(contentType)
}

/** Headers that describe one connection or one encoding of a body, and so are not sent again. */
export function isAboutTransfer(name: string): boolean {
  return /^((proxy-)?connection|keep-alive|te|trailer|transfer-encoding|upgrade|content-length)$/.test(
    name,
  )
}

/** In milliseconds: until the head of a stream, and until the end of any other response. */
export function waitOf({ duration, response }: Traffic): number {
  const streamed = 'error' in response ? 0 : (response.streaming?.duration ?? 0)
  return Math.max(0, duration - streamed)
}
