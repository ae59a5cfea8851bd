import { warn } from '../../../core/log.ts'
import { Random, type Seed } from '../../../sample-data/random.ts'
import { sentence } from '../../../sample-data/vocabulary.ts'
import { bodyFault } from '../contract/fault.ts'
import type { OpenApiDocument } from '../document/document.ts'
import { asJson, isWithin, tryParse } from '../json.ts'
import { LIMITS } from '../limits.ts'
import type { Content } from '../operation.ts'
import { generate, type SampleOptions } from '../samples/generator.ts'
import { examplesIn } from '../samples/given-values.ts'
import { mayBe, partsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { kindOf, type MediaKind } from '../wire/media-types.ts'
import { placeholderFile } from '../wire/placeholder-files.ts'
import type { Selection } from './selection.ts'

const STREAM_LENGTH = 3

/** The data of a body. An example is to be sent as its author wrote it. */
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

  sample(selection: Selection, random: Random): BodySample {
    const { representation, example } = selection
    if (!representation) return { value: undefined, isExample: false }
    const { content, mediaType } = representation
    const { schema, examples } = content
    const kind = kindOf(mediaType)
    const file = kind === 'binary' && !example ? placeholderFile(mediaType) : undefined
    if (file) return { value: file, isExample: true }

    const written = example
      ? [example.value]
      : [...examples.map(({ value }) => value), ...(schema ? examplesIn(partsOf(schema)) : [])]
    const validator = new Validator('response', 'letter')
    const readings = written.map((value) => readExample(value, kind, schema))
    const isUsable = (value: unknown): boolean =>
      !schema || validator.accepts(schema, value) || isWrittenOut(value, kind, schema)
    const chosen = example ? readings[0] : readings.find(isUsable)
    if (chosen !== undefined) return { value: asJson(chosen), isExample: true }

    return { value: this.#invent(content, kind, random), isExample: false }
  }

  #invent({ schema, itemSchema }: Content, kind: MediaKind, random: Random): unknown {
    const one = (options: SampleOptions): unknown => {
      const described = itemSchema ?? schema
      if (described) return this.generate(described, options)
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
    if (!isValid && !this.#warnedOf.has(schema.pointer)) {
      this.#warnedOf.add(schema.pointer)
      const [violation] = new Validator('response', 'letter').evaluate(schema, value).violations
      warn(
        `${this.#document.placeOf(schema.pointer)}: No value was found that fits this schema, so the nearest is sent. ${bodyFault(violation!).detail} Check the schema for a contradiction, or give it an example.`,
      )
    }
    // It may hold the document's own examples, which the caller must not be able to change.
    return asJson(value)
  }
}

/** Authors often paste JSON in as a string. */
function readExample(value: unknown, kind: MediaKind, schema: Schema | undefined): unknown {
  const isPasted = kind === 'json' && typeof value === 'string' && /^\s*[{[]/.test(value)
  const parsed = isPasted && !(schema && mayBe(schema, 'string')) ? tryParse(value) : undefined
  return parsed !== undefined && isWithin(parsed, LIMITS.body) ? parsed : value
}

/** Whether an example is the body as it goes over the wire, where the schema describes its data. */
function isWrittenOut(value: unknown, kind: MediaKind, schema: Schema): boolean {
  if (typeof value !== 'string' || kind === 'json') return false
  return kind === 'xml' ? /^\s*</.test(value) : mayBe(schema, 'object') || mayBe(schema, 'array')
}
