import { isObject, own, type JsonObject } from '../json.ts'

/** `shape` with the values of `source`. It gets no deeper, so items that hold each other end. */
export function overlaid(shape: JsonObject, source: JsonObject): JsonObject {
  const members = Object.entries(shape).map(([name, member]) => [
    name,
    Object.hasOwn(source, name) ? overlaidValue(member, own(source, name)) : member,
  ])
  return Object.fromEntries(members)
}

function overlaidValue(shape: unknown, source: unknown): unknown {
  const isFlat = (value: unknown): boolean => typeof value !== 'object' || value === null
  if (isFlat(source) || Object.values(source as object).every(isFlat)) return source
  if (isObject(shape) && isObject(source)) return overlaid(shape, source)
  if (!Array.isArray(shape) || !Array.isArray(source) || shape.length === 0) return shape
  return source.map((item, index) => overlaidValue(shape[index] ?? shape[0], item))
}
