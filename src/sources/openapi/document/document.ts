import { StandinError } from '../../../core/base/errors.ts'
import { invalidDocument } from '../../../documents/document-error.ts'
import { asString, isObject, own, type JsonObject } from '../json.ts'
import { decodeLeniently, keysOf, pointerTo } from '../pointer.ts'

/** Where a document keeps the other files that it refers to: `{ version, files }`. */
export const BUNDLE_KEY = 'x-standin-bundle'
export const BUNDLE_VERSION = 1

/** A value, and where in the document it is. */
export interface Located<Value = unknown> {
  readonly value: Value
  readonly pointer: string
}

/** Something in a document that cannot be used, though the rest can. */
export interface OpenApiProblem {
  /** The file, and a pointer into it: `api.yaml#/paths/~1pets/get`. */
  readonly location: string
  readonly message: string
}

export function child({ value, pointer }: Located, key: string | number): Located {
  return { value: own(value, String(key)), pointer: pointerTo(pointer, key) }
}

/** The members of an object or an array. Anything else has none. */
export function children(parent: Located): Array<[key: string, member: Located]> {
  const keys = typeof parent.value === 'object' ? Object.keys(parent.value ?? {}) : []
  return keys.map((key) => [key, child(parent, key)])
}

export function refOf(value: unknown): string | undefined {
  return isObject(value) ? asString(value.$ref ?? value.$dynamicRef) : undefined
}

/** A loaded document. Every reference that could be followed now points within `root`. */
export class OpenApiDocument {
  /** Self-contained: given to `fromOpenApi()`, it reads no file. */
  readonly root: JsonObject
  readonly name: string
  /** Where it was downloaded from, which its relative servers resolve against. */
  readonly url: string | undefined
  readonly version: '2.0' | '3.0' | '3.1' | '3.2'
  /** Why each reference that leads nowhere does, by the pointer of what holds it. */
  readonly brokenRefs: Map<string, string> = new Map()

  constructor(root: unknown, name: string, url?: string) {
    this.version = versionOf(root, name)
    this.root = root as JsonObject
    this.name = name
    this.url = url
  }

  at(...keys: string[]): Located {
    return keys.reduce<Located>(child, { value: this.root, pointer: '' })
  }

  /** What a reference such as `#/components/schemas/Pet` points at. */
  find(ref: string, hops: number = 0): Located | undefined {
    if (!/^#(\/|$)/.test(ref)) return undefined
    let found: Located | undefined = this.at()
    for (const key of keysOf(decodeLeniently(ref.slice(1)))) {
      // Tools write pointers that lead through other references.
      while (found && own(found.value, key) === undefined) {
        const through = refOf(found.value)
        found = through !== undefined && hops++ < 8 ? this.find(through, hops) : undefined
      }
      found &&= child(found, key)
    }
    return found
  }

  /** Follows one reference, or throws. */
  target(holder: Located): Located {
    const ref = refOf(holder.value)!
    const found = this.find(ref)
    if (found) return found
    throw this.error(holder.pointer, this.brokenRefs.get(holder.pointer) ?? pointsAtNothing(ref))
  }

  /** Follows a chain of references to its end. */
  resolve(start: Located): Located {
    const passed = new Set<unknown>()
    let current = start
    while (refOf(current.value) !== undefined) {
      if (passed.has(current.value)) {
        throw this.error(start.pointer, 'This $ref leads back to itself. Point it at a definition.')
      }
      passed.add(current.value)
      current = this.target(current)
    }
    return current
  }

  /** The file that a pointer leads into, and the pointer within that file. */
  placeOf(pointer: string): string {
    const [first, , file, ...rest] = keysOf(pointer)
    return first === BUNDLE_KEY ? `${file}#${pointerTo('', ...rest)}` : `${this.name}#${pointer}`
  }

  error(pointer: string, problem: string): StandinError {
    return invalidDocument(this.placeOf(pointer), problem)
  }
}

export function pointsAtNothing(ref: string): string {
  return `The $ref ${JSON.stringify(ref)} points at nothing. Correct it, or add what it names.`
}

function versionOf(root: unknown, name: string): OpenApiDocument['version'] {
  const written = own(root, 'openapi') ?? own(root, 'swagger')
  if (written === undefined) {
    throw invalidDocument(
      name,
      'This is not an OpenAPI document: it has no "openapi" or "swagger" field. If it is a part of one, give the file that has.',
    )
  }
  // Unquoted in YAML, 3.0 is the number 3.
  const [major, minor = '0'] = String(written).trim().split('.')
  const version = `${major}.${minor}`
  if (version === '2.0' || version === '3.0' || version === '3.1' || version === '3.2') {
    return version
  }
  throw invalidDocument(
    `${name}#/${own(root, 'openapi') === undefined ? 'swagger' : 'openapi'}`,
    `Version ${JSON.stringify(written)} is not supported. Convert it to Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2.`,
  )
}

export function isInvalidDocument(error: unknown): boolean {
  return error instanceof StandinError && error.code === 'ERR_STANDIN_INVALID_DOCUMENT'
}

/** Undefined if the work meets a broken part of the document, which is reported elsewhere. */
export function unlessBroken<Result>(work: () => Result): Result | undefined {
  try {
    return work()
  } catch (error) {
    if (isInvalidDocument(error)) return undefined
    throw error
  }
}
