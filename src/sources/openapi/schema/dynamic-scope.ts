import { children, refOf, type Located, type OpenApiDocument } from '../document/document.ts'
import { asString, isObject, own } from '../json.ts'

/** What each `$dynamicAnchor` stands for, on the way to a schema. The outermost of a name counts. */
export type DynamicScope = ReadonlyMap<string, Located>

const DATA = /^(examples?|default|enum|const)$/

/** The scope within a schema. It is `outer` itself if the schema adds nothing. */
export function scopeWithin(schema: Located, outer: DynamicScope): DynamicScope {
  const { value } = schema
  const isResource = own(value, '$id') !== undefined
  if (!isResource && !own(value, '$defs') && !own(value, '$dynamicAnchor')) return outer
  const scope = new Map(outer)
  const seen = new Set<unknown>()
  // OpenAPI's authors leave `$id` out, and still mean a schema's `$defs` to hold for it alone.
  const collect = (at: Located, looksEverywhere: boolean): void => {
    if (typeof at.value !== 'object' || seen.has(at.value)) return
    seen.add(at.value)
    const name = asString(own(at.value, '$dynamicAnchor'))
    if (name !== undefined && !scope.has(name)) scope.set(name, at)
    for (const [key, member] of children(at)) {
      if (own(member.value, '$id') === undefined && (looksEverywhere || key === '$defs')) {
        collect(member, true)
      }
    }
  }
  collect(schema, isResource)
  return scope.size > outer.size ? scope : outer
}

/** What a `$dynamicRef` leads to in a scope. Undefined if it is to be followed as any `$ref` is. */
export function dynamicTarget(
  document: OpenApiDocument,
  holder: unknown,
  scope: DynamicScope,
): Located | undefined {
  const ref = asString(own(holder, '$dynamicRef'))
  if (ref === undefined) return undefined
  // Loading has pointed it at the anchor that it names, if its own resource has one.
  const found = document.find(ref)
  const name = found ? asString(own(found.value, '$dynamicAnchor')) : ref.replace(/^.*#/, '')
  return name === undefined ? undefined : scope.get(name)
}

/** Whether a schema leads to any `$dynamicRef`. One that does not is the same in every scope. */
export function dependsOnScope(document: OpenApiDocument, schema: object): boolean {
  const reached = new Set<object>([schema])
  for (const node of reached) {
    if (typeof own(node, '$dynamicRef') === 'string') return true
    const ref = refOf(node)
    const members = Object.entries(node).filter(([key, it]) => !DATA.test(key) || refOf(it))
    for (const next of [ref && document.find(ref)?.value, ...members.map(([, it]) => it)]) {
      if (isObject(next) || Array.isArray(next)) reached.add(next)
    }
  }
  return false
}
