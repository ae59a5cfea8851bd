import { warn } from '../../../core/base/log.ts'
import { Random, type Seed } from '../../../sample-data/random.ts'
import { sentence } from '../../../sample-data/vocabulary.ts'
import { bodyFault } from '../contract/fault.ts'
import type { OpenApiDocument } from '../document/document.ts'
import { asJson } from '../json.ts'
import type { Content, Operation } from '../operation.ts'
import { mendExample } from '../samples/conform.ts'
import { generate, type SampleOptions } from '../samples/generator.ts'
import { mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { kindOf, type MediaKind } from '../wire/media-types.ts'
import { placeholderFile } from '../wire/placeholder-files.ts'
import { withOutcome } from './outcome.ts'
import type { Selection } from './selection.ts'
import { misfitMessage, readExample, writtenBodies } from './written-bodies.ts'

const STREAM_LENGTH = 3

/** The data of a body. An example's values are its author's, and are changed as little as can be. */
export interface BodySample {
  readonly value: unknown
  readonly isExample: boolean
}

/** Gives the data of a document's responses. */
export class Bodies {
  readonly #document: OpenApiDocument
  readonly #seed: Seed
  readonly #warnedOf = new Set<string>()

  constructor(document: OpenApiDocument, seed: Seed) {
    this.#document = document
    this.#seed = seed
  }

  random(...keys: Seed[]): Random {
    return new Random(this.#seed, ...keys)
  }

  /** `requestKey` stands for all that tells one request to the operation from another. */
  randomFor({ operation, status }: Selection, requestKey: string = ''): Random {
    return this.random(operation.route, status, requestKey)
  }

  /** A body by itself, which knows nothing yet of the request or of other operations. */
  sample(selection: Selection, random: Random): BodySample {
    const { representation, example } = selection
    if (!representation) return { value: undefined, isExample: false }
    const { content, mediaType } = representation

    const kind = kindOf(mediaType)
    const file = kind === 'binary' && !example ? placeholderFile(mediaType) : undefined
    if (file) return { value: file, isExample: true }

    if (example)
      return { value: asJson(readExample(example.value, kind, content.schema)), isExample: true }
    let flawed: unknown
    for (const { value, pointer, violation } of writtenBodies(content, kind)) {
      if (!violation) return { value: asJson(value), isExample: true }
      flawed ??= value
      // Published documents have hundreds, so only the first is printed.
      this.#warnOnce(
        'example',
        pointer,
        `${misfitMessage(violation)} Any others are in "problems".`,
      )
    }

    const invented = this.#invent(selection, content, kind, random)
    const mended = content.schema && mendExample(flawed, content.schema, invented)
    return { value: mended ? asJson(mended) : invented, isExample: Boolean(mended) }
  }

  #invent(selection: Selection, content: Content, kind: MediaKind, random: Random): unknown {
    const { schema, itemSchema } = content
    const one = (options: SampleOptions): unknown => {
      const described = itemSchema ?? schema
      if (described) return withOutcome(this.generate(described, options), described, selection)
      return kind === 'json' || kind === 'xml' || kind === 'lines' ? {} : sentence(options.random)
    }
    // Before OpenAPI 3.2, the schema of a stream is that of its items, or an array of them.
    const isStream = (kind === 'events' || kind === 'lines') && !(schema && mayBe(schema, 'array'))
    if (!itemSchema && !isStream) return one({ random })
    return Array.from({ length: STREAM_LENGTH }, (_, index) =>
      one({ random: random.branch(index), isRepeat: index > 0 }),
    )
  }

  /** The nearest value, with a warning, if the schema cannot be met. */
  generate(schema: Schema, options: SampleOptions): unknown {
    const { value, isValid } = generate(this.#document, schema, options)
    if (!isValid) {
      const [violation] = new Validator('response', 'letter').evaluate(schema, value).violations
      this.#warnOnce(
        schema.pointer,
        schema.pointer,
        `No value was found that fits this schema, so the nearest is sent. ${bodyFault(violation!).detail} Check the schema for a contradiction, or give it an example.`,
      )
    }
    // It may hold the document's own examples, which the caller must not be able to change.
    return asJson(value)
  }

  /** For a request that asks for a stream, of an operation that describes none. */
  warnOfNoStream({ pointer }: Operation): void {
    const message =
      'A request asked for a stream, but got the whole body, since no stream is documented. Add a text/event-stream response, or mock the operation.'
    this.#warnOnce(pointer, pointer, message)
  }

  #warnOnce(subject: string, pointer: string, message: string): void {
    if (!this.#warnedOf.has(subject)) warn(`${this.#document.placeOf(pointer)}: ${message}`)
    this.#warnedOf.add(subject)
  }
}
