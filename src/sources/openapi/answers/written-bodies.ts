import { tryParse } from '../../../core/base/json.ts'
import { bodyFault } from '../contract/fault.ts'
import { isWithin } from '../json.ts'
import { LIMITS } from '../limits.ts'
import type { Content } from '../operation.ts'
import { examplesIn } from '../samples/given-values.ts'
import type { Violation } from '../schema/evaluation.ts'
import { mayBe, partsOf, targetOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { concreteType, kindOf, type MediaKind } from '../wire/media-types.ts'

/** An example of a whole body. */
export interface WrittenBody {
  readonly value: unknown
  readonly pointer: string
  /** The first way in which it breaks its schema, if it does. */
  readonly violation: Violation | undefined
}

/** The examples of a media type, and then those of its schema. */
export function* writtenBodies(
  content: Content,
  kind: MediaKind = kindOf(concreteType(content)),
): Generator<WrittenBody> {
  const { schema, examples } = content
  const inSchema = schema
    ? examplesIn(partsOf(schema)).map((value) => ({ value, pointer: targetOf(schema).pointer }))
    : []
  const validator = new Validator('response', 'letter')
  for (const { value: written, pointer } of [...examples, ...inSchema]) {
    const value = readExample(written, kind, schema)
    const isData = schema && !isWrittenOut(value, kind, schema)
    const violation = isData ? validator.evaluate(schema, value).violations[0] : undefined
    yield { value, pointer, violation }
  }
}

export function misfitMessage(violation: Violation): string {
  return `This example breaks its schema, so it is mended or passed over. ${bodyFault(violation).detail} Correct the example or the schema.`
}

/** Authors often paste JSON in as a string. */
export function readExample(value: unknown, kind: MediaKind, schema: Schema | undefined): unknown {
  const isPasted = kind === 'json' && typeof value === 'string' && /^\s*[{[]/.test(value)
  const parsed = isPasted && !(schema && mayBe(schema, 'string')) ? tryParse(value) : undefined
  return parsed !== undefined && isWithin(parsed, LIMITS.body) ? parsed : value
}

/** Whether an example is the body as it goes over the wire, where the schema describes its data. */
function isWrittenOut(value: unknown, kind: MediaKind, schema: Schema): boolean {
  if (typeof value !== 'string' || kind === 'json') return false
  return kind === 'xml' ? /^\s*</.test(value) : mayBe(schema, 'object') || mayBe(schema, 'array')
}
