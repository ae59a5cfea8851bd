import {
  BUNDLE_KEY,
  child,
  children,
  refOf,
  type Located,
  type OpenApiDocument,
} from '../document/document.ts'
import { exampleValue } from '../document/examples.ts'
import { asArray, asObject, asString, isObject, own, type JsonObject } from '../json.ts'
import { lazy } from '../lazy.ts'
import { keysOf } from '../pointer.ts'
import { dependsOnScope, dynamicTarget, scopeWithin, type DynamicScope } from './dynamic-scope.ts'
import { readPlainKeywords } from './plain-keywords.ts'
import { LIST_KEYWORDS, MAP_KEYWORDS, SINGLE_KEYWORDS, type Schema } from './schema.ts'

/**
 * Reads a document's schemas, each once and only when it is asked for. A generic one, which has a
 * `$dynamicRef`, is read once for each scope that it is used in, by a reader for that scope.
 */
export class SchemaReader {
  readonly #document: OpenApiDocument
  readonly #known = new WeakMap<object, Schema>()
  readonly #scope: DynamicScope
  /** The reader of the schemas that are the same in every scope. */
  readonly #plain: SchemaReader

  constructor(document: OpenApiDocument, scope: DynamicScope = new Map(), plain?: SchemaReader) {
    this.#document = document
    this.#scope = scope
    this.#plain = plain ?? this
  }

  /** Undefined where the document has no schema. */
  optional(at: Located): Schema | undefined {
    return isObject(at.value) || typeof at.value === 'boolean' ? this.read(at) : undefined
  }

  read(at: Located): Schema {
    const { value, pointer } = at
    if (!isObject(value)) return { pointer, isNever: value === false }
    const known = this.#known.get(value)
    if (known) return known
    if (this.#plain !== this && !dependsOnScope(this.#document, value)) return this.#plain.read(at)

    const schema = { pointer, name: nameAt(pointer), ...readPlainKeywords(value) }
    const scope = scopeWithin(at, this.#scope)
    const reader =
      scope === this.#scope ? this : new SchemaReader(this.#document, scope, this.#plain)
    // Before its parts are read, since in an object that was handed to us they may lead back.
    this.#known.set(value, schema)
    reader.#known.set(value, schema)
    reader.#readSubschemas(schema, at, value)
    reader.#readReferences(schema, at, value)
    return schema
  }

  #readSubschemas(schema: Schema, at: Located, raw: JsonObject): void {
    const members = (keyword: string): Array<[string, Schema]> =>
      children(child(at, keyword)).map(([key, member]) => [key, this.read(member)])
    const list = (keyword: string): Schema[] => members(keyword).map(([, member]) => member)

    for (const keyword of SINGLE_KEYWORDS) {
      if (keyword in raw) schema[keyword] = this.optional(child(at, keyword))
    }
    for (const keyword of LIST_KEYWORDS) {
      if (asArray(raw[keyword]).length > 0) schema[keyword] = list(keyword)
    }
    for (const keyword of MAP_KEYWORDS) {
      if (isObject(raw[keyword])) schema[keyword] = new Map(members(keyword))
    }
    // How drafts before 2020-12 wrote tuples and dependencies.
    if (Array.isArray(raw.items)) {
      schema.prefixItems = list('items')
      schema.items = this.optional(child(at, 'additionalItems'))
    }
    if (isObject(raw.dependencies)) schema.dependentSchemas ??= new Map(members('dependencies'))
  }

  #readReferences(schema: Schema, at: Located, raw: JsonObject): void {
    const document = this.#document
    if (refOf(raw) !== undefined) {
      schema.ref = lazy(() =>
        this.read(dynamicTarget(document, raw, this.#scope) ?? document.target(at)),
      )
      // Before 3.1 its siblings have no force, and generators often leave a wrong type there.
      if (document.version < '3.1') delete schema.types
    }
    const written = [raw.example, raw['x-example'], ...asArray(raw.examples)]
    const examples = written.map((value) => exampleValue(document, value))
    if (examples.some(isDefined)) schema.examples = examples.filter(isDefined)

    const property = asString(raw.discriminator) ?? asString(own(raw.discriminator, 'propertyName'))
    if (property !== undefined) {
      schema.discriminator = { property, variants: lazy(() => this.#variantsOf(schema, raw)) }
    }
  }

  #variantsOf(schema: Schema, raw: JsonObject): Map<string, Schema> {
    const variants = new Map<string, Schema>()
    for (const [tag, target] of Object.entries(asObject(own(raw.discriminator, 'mapping')))) {
      const found = this.#document.find(String(target)) ?? child(this.#named(), String(target))
      if (isObject(found.value)) variants.set(tag, this.read(found))
    }
    const mapped = new Set(variants.values())
    const branches = (schema.oneOf ?? schema.anyOf)?.map((branch) => branch.ref?.() ?? branch)
    for (const variant of branches ?? this.#subtypesOf(raw)) {
      if (variant.name && !mapped.has(variant) && !variants.has(variant.name)) {
        variants.set(variant.name, variant)
      }
    }
    return variants
  }

  /** The named schemas that extend this one through `allOf`. */
  #subtypesOf(parent: JsonObject): Schema[] {
    const isParent = (part: unknown): boolean =>
      part === parent || this.#document.find(refOf(part) ?? '')?.value === parent
    return children(this.#named())
      .filter(([, { value }]) => asArray(own(value, 'allOf')).some(isParent))
      .map(([, subtype]) => this.read(subtype))
  }

  #named(): Located {
    const document = this.#document
    return document.version === '2.0'
      ? document.at('definitions')
      : document.at('components', 'schemas')
  }
}

function isDefined(value: unknown): boolean {
  return value !== undefined
}

function nameAt(pointer: string): string | undefined {
  const isInFile = pointer.startsWith(`/${BUNDLE_KEY}/`)
  if (!isInFile && !/\/(schemas|definitions|\$defs)\/[^/]+$/.test(pointer)) return undefined
  const keys = keysOf(pointer)
  if (!isInFile) return keys.at(-1)
  if (keys.length === 3) return keys[2]!.replace(/^.*\/|\.\w+$/g, '')
  // Files that hold several schemas often have them at the top, or in a group there.
  const isKeyword = (key: string): boolean =>
    /^(\d+|schema|items|properties|(additional|pattern)Properties|not|if|then|else)$/.test(key)
  return keys.length <= 6 && !keys.slice(3).some(isKeyword) ? keys.at(-1) : undefined
}
