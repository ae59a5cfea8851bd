import { isObject, type JsonObject } from '../json.ts'
import { pointerTo } from '../pointer.ts'
import { refOf, type Located } from './document.ts'

/** A place that holds a reference. */
export interface RefSite {
  readonly holder: JsonObject
  readonly key: string
  readonly pointer: string
  /** The URL of its file, or the `$id` of the schema that it is in. */
  readonly base: string
  /** Whether it may be mere data that looks like a reference. */
  readonly isDoubtful: boolean
}

interface Visit extends Located<JsonObject> {
  readonly base: string
  readonly isNameMap: boolean
}

/** Keywords whose members have names that the author chose, such as a property `example`. */
const NAME_MAPS =
  /^(properties|patternProperties|dependentSchemas|definitions|\$defs|schemas|responses|parameters|requestBodies|headers|examples|content|encoding|pathItems|mediaTypes)$/
/** Keywords whose values are data, or of no use to a mock. */
const OPAQUE = /^(x-|(default|enum|const|info|tags|description|externalDocs|links)$)/
const EXAMPLE = /^(example|value|dataValue)$/

/** Finds the references in parts of a document, and the names that they may use. */
export class RefScan {
  /** Those found since this was last emptied. */
  readonly sites: RefSite[] = []
  /** Files by URL, and schemas by `$id` or by `$id#anchor`. */
  readonly resources: Map<string, Located> = new Map()
  readonly #seen = new Set<object>()

  scan(start: Located, startBase: string): void {
    // With a stack of its own, since a dereferenced document may be deeper than the call stack.
    const pending: Visit[] = []
    const enqueue = (value: unknown, pointer: string, base: string, isNameMap: boolean): void => {
      if (!isContainer(value) || this.#seen.has(value)) return
      this.#seen.add(value)
      pending.push({ value, pointer, base, isNameMap })
    }
    enqueue(start.value, start.pointer, startBase, false)
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { value, pointer, isNameMap } = next
      const isNode = !isNameMap && !Array.isArray(value)
      const base = isNode ? this.#note(value, pointer, next.base) : next.base
      // The last first, so that they come off the stack in the document's order.
      for (const key of Object.keys(value).reverse()) {
        const member = value[key]
        if (!isContainer(member) || (isNode && OPAQUE.test(key))) continue
        const at = pointerTo(pointer, key)
        if (isNode && (EXAMPLE.test(key) || (key === 'examples' && Array.isArray(member)))) {
          this.#add(member, '$ref', at, base, true)
        } else {
          enqueue(member, at, base, isNode && NAME_MAPS.test(key) && !refOf(member))
        }
      }
    }
  }

  /** Gives the base for what is within the node. */
  #note(node: JsonObject, pointer: string, outerBase: string): string {
    const { $id, $anchor = node.$dynamicAnchor, discriminator } = node
    const id = typeof $id === 'string' && !$id.startsWith('#') && resolveUrl($id, outerBase)
    const base = id ? id.href.replace(/#.*/, '') : outerBase
    if (id && !this.resources.has(base)) this.resources.set(base, { value: node, pointer })
    if (typeof $anchor === 'string')
      this.resources.set(`${base}#${$anchor}`, { value: node, pointer })

    this.#add(node, '$ref', pointer, base, false)
    this.#add(node, '$dynamicRef', pointer, base, false)
    if (isObject(discriminator) && isObject(discriminator.mapping)) {
      for (const [tag, target] of Object.entries(discriminator.mapping)) {
        // Any other is the name of a schema.
        if (!/[/#]|\.(json|ya?ml)$/.test(String(target))) continue
        const at = pointerTo(pointer, 'discriminator', 'mapping', tag)
        this.#add(discriminator.mapping, tag, at, base, true)
      }
    }
    return base
  }

  #add(holder: JsonObject, key: string, pointer: string, base: string, isDoubtful: boolean): void {
    if (typeof holder[key] === 'string') this.sites.push({ holder, key, pointer, base, isDoubtful })
  }
}

export function resolveUrl(reference: string, base: string): URL | undefined {
  try {
    return new URL(reference.replace(/\\/g, '/'), base)
  } catch {
    return undefined
  }
}

function isContainer(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null
}
