import { isWithin, own } from '../json.ts'
import { LIMITS } from '../limits.ts'
import { child, children, refOf, type Located, type OpenApiDocument } from './document.ts'

/** `name` is undefined for the lone `example` of a media type. */
export interface Example {
  readonly name: string | undefined
  readonly value: unknown
  readonly pointer: string
}

/** Undefined for one that is too large to serve. */
export function exampleValue(document: OpenApiDocument, written: unknown): unknown {
  if (typeof written !== 'object') return written
  // The specification has no references here, but tools follow them and so authors write them.
  const ref = refOf(written)
  const value = ref && Object.keys(written!).length === 1 ? document.find(ref)?.value : written
  return isWithin(value, LIMITS.body) ? value : undefined
}

/** The examples of a media type, a parameter or a header. */
export function examplesOf(document: OpenApiDocument, holder: Located): Example[] {
  const named = children(child(holder, 'examples')).map(([name, example]) => {
    // A broken reference has been reported, and costs only its example.
    const { value } = document.brokenRefs.has(example.pointer) ? example : document.resolve(example)
    const key = ['dataValue', 'value'].find((field) => own(value, field) !== undefined)
    return { name, value: own(value, key ?? 'serializedValue'), pointer: example.pointer }
  })
  return [{ name: undefined, ...child(holder, 'example') }, ...named]
    .map((example) => ({ ...example, value: exampleValue(document, example.value) }))
    .filter(({ value }) => value !== undefined)
}
