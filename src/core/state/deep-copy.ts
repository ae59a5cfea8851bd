import { invalidOption } from '../base/option-check.ts'
import { tagOf } from '../http/body.ts'

/**
 * Copies data. Unlike `structuredClone`, it keeps functions, stays in a test's own realm, and
 * refuses an instance of a class where that would quietly lose its methods.
 */
export function deepCopy<Value>(value: Value, copies: Map<unknown, unknown> = new Map()): Value {
  if (typeof value !== 'object' || value === null) return value
  if (copies.has(value)) return copies.get(value) as Value
  const copy = <Member>(member: Member): Member => deepCopy(member, copies)
  const note = <Copy>(made: Copy): Copy => (copies.set(value, made), made)
  const kind = tagOf(value)

  if (kind === 'Map') {
    const map = note(new Map())
    ;(value as unknown as Map<unknown, unknown>).forEach((it, key) => map.set(copy(key), copy(it)))
    return map as Value
  }
  if (kind === 'Set') {
    const set = note(new Set())
    ;(value as unknown as Set<unknown>).forEach((it) => set.add(copy(it)))
    return set as Value
  }
  if (kind === 'Date') return note(new Date(Number(value))) as Value
  if (kind === 'URL') return note(new URL(String(value))) as Value
  if (kind === 'ArrayBuffer') return note((value as unknown as ArrayBuffer).slice(0)) as Value
  // A Buffer's own `slice` does not copy.
  if (/.Array$/.test(kind)) return note(Uint8Array.prototype.slice.call(value)) as Value
  // Nothing can change these.
  if (/^(Blob|File|RegExp)$/.test(kind)) return value

  const prototype: object | null = Object.getPrototypeOf(value)
  if (kind !== 'Array' && prototype && Object.getPrototypeOf(prototype)) {
    throw invalidOption(
      `state() cannot copy an instance of ${value.constructor.name} for a new test or run. Fill the state inside each test, or give the option copy: (value) => aCopyOfIt.`,
    )
  }
  const made: object = note(kind === 'Array' ? [] : Object.create(prototype))
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    const own = 'value' in member ? { ...member, value: copy(member.value) } : member
    Object.defineProperty(made, key, own)
  }
  return made as Value
}
