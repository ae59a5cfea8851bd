/** An HTTP Archive, version 1.2. Fields that start with `_` are extensions, as the format allows. */
export interface Har {
  log: {
    version: string
    creator: { name: string; version: string }
    /** In the files that standin writes: the version of its own conventions. */
    _standin?: { version: number }
    entries: HarEntry[]
  }
}

/** One request and its response. */
export interface HarEntry {
  startedDateTime: string
  /** In milliseconds. */
  time: number
  request: HarMessage & {
    method: string
    url: string
    queryString: HarPair[]
    postData?: HarPostData
  }
  response: HarMessage & {
    /** 0 if no response came. */
    status: number
    statusText: string
    content: HarContent
    redirectURL: string
    /** Why no response came. */
    _error?: string
  }
  cache: object
  timings: { send: number; wait: number; receive: number }
  _resourceType?: string
  _webSocketMessages?: HarFrame[]
}

export interface HarMessage {
  httpVersion: string
  headers: HarPair[]
  cookies: HarPair[]
  headersSize: number
  bodySize: number
}

export interface HarPair {
  name: string
  value: string
}

export interface HarContent {
  size: number
  mimeType: string
  text?: string
  encoding?: string
  comment?: string
  /** For a stream: each chunk's size in bytes, and when it came, in milliseconds since the head. */
  _chunks?: Array<{ size: number; time: number }>
}

export interface HarPostData {
  mimeType: string
  text?: string
  /** The format gives a request no `encoding`. */
  _encoding?: string
  params?: HarParam[]
  comment?: string
}

export interface HarParam {
  name: string
  value?: string
  fileName?: string
  contentType?: string
  _encoding?: string
}

/** A WebSocket message, as Chrome writes it. A binary one has opcode 2, and is in base64. */
export interface HarFrame {
  type: 'send' | 'receive'
  /** In seconds since the epoch. */
  time: number
  opcode: number
  data: string
}

/** Raise it when an older release would misread what this one writes. */
export const FORMAT_VERSION = 1

export function harOf(entries: HarEntry[]): Har {
  // The format's version and not the package's, so that an upgrade changes no recording.
  const creator = { name: 'standin', version: String(FORMAT_VERSION) }
  return { log: { version: '1.2', creator, _standin: { version: FORMAT_VERSION }, entries } }
}
