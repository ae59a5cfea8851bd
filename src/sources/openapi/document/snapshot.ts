import { tagOf } from '../../../core/http/body.ts'
import { invalidDocument } from '../../../documents/document-error.ts'
import { MAX_NESTING } from '../../../documents/json.ts'

/**
 * A copy of a document that came as an object, so that neither side sees the other's changes.
 * It goes level by level and keeps cycles, which a dereferenced document is full of.
 */
export function snapshot(name: string, root: object): unknown {
  const copies = new Map<object, object>()
  let pending: Array<[original: object, copy: object]> = []

  const copyOf = (value: unknown): unknown => {
    if (typeof value === 'bigint') return Number(value)
    if (typeof value !== 'object' || value === null) return value
    // Some YAML parsers make dates of examples.
    if (tagOf(value) === 'Date') return (value as Date).toJSON()?.replace('T00:00:00.000Z', '')
    if (!copies.has(value)) {
      copies.set(value, Array.isArray(value) ? [] : {})
      pending.push([value, copies.get(value)!])
    }
    return copies.get(value)
  }

  const result = copyOf(root)
  for (let depth = 1; pending.length > 0; depth++) {
    if (depth > MAX_NESTING) {
      throw invalidDocument(
        name,
        `The nesting is over the limit of ${MAX_NESTING} levels. Flatten it.`,
      )
    }
    const level = pending
    pending = []
    for (const [original, copy] of level) {
      for (const [key, child] of Object.entries(original)) {
        if (child !== undefined) put(copy, key, copyOf(child))
      }
    }
  }
  return result
}

function put(holder: object, key: string, value: unknown): void {
  if (key !== '__proto__') (holder as Record<string, unknown>)[key] = value
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true })
}
