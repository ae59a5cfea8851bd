import type { Example } from './document/examples.ts'
import type { Schema } from './schema/schema.ts'

/** One method at one path, the same whichever version of OpenAPI described it. */
export interface Operation {
  /** Its `operationId`. Where that is missing or taken, its `route`. */
  readonly id: string
  /** Such as `GET /pets/{id}`. */
  readonly route: string
  /** In upper case. */
  readonly method: string
  /** The key in `paths`, as it was written. */
  readonly path: string
  readonly pointer: string
  readonly summary: string | undefined
  /** URLs, absolute or not, with no slash at the end. */
  readonly servers: readonly string[]
  /** The path parameters whose values may have slashes in them. */
  readonly spanning: readonly string[]
  /** The document's `GET` at this path followed by `more`, in which `{}` is any parameter. */
  readingAt(more: string): Operation | undefined
  /** Reads the rest when it is first needed. It throws if that takes a broken reference. */
  contract(): Contract
}

export interface Contract {
  readonly parameters: readonly Parameter[]
  readonly body: RequestBody | undefined
  /** In order of preference: the first is what a request gets unless it asks for another. */
  readonly responses: readonly ResponseSpec[]
  /** A request needs all the credentials of any one of these lists. With no lists it needs none. */
  readonly security: ReadonlyArray<readonly Credential[]>
}

export interface Credential {
  readonly in: 'header' | 'query' | 'cookie'
  readonly name: string
  /** For `Authorization`, the word that its value starts with, such as `Bearer`. */
  readonly scheme?: string
}

/** A parameter of a request, or a header of a response. */
export interface Parameter {
  readonly name: string
  readonly in: 'path' | 'query' | 'querystring' | 'header' | 'cookie'
  readonly required: boolean
  readonly schema: Schema | undefined
  /** As in OpenAPI 3, or `tabDelimited`, or `json` for one that is described by `content`. */
  readonly style: string
  readonly explode: boolean
  readonly allowsEmpty: boolean
  readonly examples: readonly Example[]
}

export interface RequestBody {
  readonly required: boolean
  readonly contents: readonly Content[]
}

export interface ResponseSpec {
  /** `'200'`, `'4XX'` or `'default'`. */
  readonly status: string
  readonly headers: readonly Parameter[]
  readonly contents: readonly Content[]
}

export interface Content {
  /** As it was written: it may have parameters or wildcards. */
  readonly mediaType: string
  readonly schema: Schema | undefined
  /** For a stream: the schema of each event or line. */
  readonly itemSchema: Schema | undefined
  readonly examples: readonly Example[]
}
