// A coverage file is JSON Lines: a header, and then each fact once. Every process adds to a file of
// its own, so none needs a lock, and one that is killed loses nothing.

export const FORMAT = 'standin-coverage'
export const FORMAT_VERSION = 1
export const FILE_ENDING = '.standin.jsonl'

/** Stands for the status of a request that a handler failed on purpose. */
export const NETWORK_ERROR = 0

export interface Header {
  readonly format: typeof FORMAT
  readonly version: number
}

/** A mock was given this handler. Later facts of the same file name it by its `id`. */
export interface Declared {
  readonly type: 'handler'
  readonly id: number
  readonly label: string
  readonly name?: string | undefined
  readonly place?: string | undefined
}

/** A request or a connection matched the handler. */
export interface Used {
  readonly type: 'used'
  readonly id: number
}

/** A client got an answer. */
export interface Answered {
  readonly type: 'answer'
  /** Undefined if the test itself gave the answer, to a request that it held. */
  readonly id?: number | undefined
  readonly method: string
  readonly origin: string
  /** As `maskPath()` gives it. */
  readonly path: string
  readonly status: number
}

export type Fact = Declared | Used | Answered
