export type JsonObject = Record<string, unknown>

export function isObject(value: unknown): value is JsonObject {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** Documents hold all sorts where an object belongs. Anything else counts as an empty one. */
export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {}
}

export function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined
}

/** Reads a key that came from a document or a request, and may be `constructor` or `__proto__`. */
export function own(holder: unknown, key: string): unknown {
  const hasKey = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
  return hasKey ? (holder as JsonObject)[key] : undefined
}

export function without(object: JsonObject, ...keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)))
}

/** The same text for equal values, whatever the order of their keys. */
export function canonical(value: unknown): string {
  if (typeof value !== 'object') return JSON.stringify(value)
  return JSON.stringify(value, (_, part: unknown) =>
    isObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  )
}

export function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b
  return canonical(a) === canonical(b)
}

/** What a client would receive: a copy, with dates as strings and nothing undefined. */
export function asJson(value: unknown): unknown {
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value
}

/** Whether a value has at most so many parts and levels. It ends early, even on a cycle. */
export function isWithin(value: unknown, limit: { values: number; depth: number }): boolean {
  let left = limit.values
  const fits = (part: unknown, depth: number): boolean => {
    if (--left < 0 || depth > limit.depth) return false
    if (typeof part !== 'object' || part === null) return true
    return Object.values(part).every((child) => fits(child, depth + 1))
  }
  return fits(value, 0)
}

export type Path = ReadonlyArray<string | number>

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((holder, key) => own(holder, String(key)), root)
}

/** A copy with another value at a path. `undefined` removes what is there. */
export function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value
  const member = withValueAt(own(root, String(key)), rest, value)
  if (Array.isArray(root) || (typeof key === 'number' && !isObject(root))) {
    const [items, at] = [asArray(root), Number(key)]
    return [
      ...items.slice(0, at),
      ...(member === undefined ? [] : [member]),
      ...items.slice(at + 1),
    ]
  }
  return member === undefined
    ? without(asObject(root), `${key}`)
    : { ...asObject(root), [key]: member }
}

/** Objects merge, and all else replaces. A member that is `removal` is taken out. */
export function merged(base: unknown, patch: unknown, removal: null | undefined): unknown {
  if (!isObject(patch)) return patch
  const members = new Map(Object.entries(asObject(base)))
  for (const [key, value] of Object.entries(patch)) {
    if (value === removal) members.delete(key)
    else members.set(key, merged(members.get(key), value, removal))
  }
  return Object.fromEntries(members)
}
