import { tagOf } from '../../core/http/body.ts'

/** `fetch` reads these by name, so it also finds a class's getters, which no loop lists. */
const STANDARD_OPTIONS =
  'body cache credentials duplex headers integrity keepalive method mode priority redirect referrer referrerPolicy signal'

/**
 * Copies the options of a `fetch` call, as `fetch` itself does before it returns.
 * The caller may change them for its next call while the handlers are still at work.
 */
export function snapshotInit(init: RequestInit): RequestInit {
  const copy: Record<string, unknown> = {}
  // Inherited members count, so that a `Request` works as options.
  for (const name in init) copy[name] = init[name as keyof RequestInit]
  for (const name of STANDARD_OPTIONS.split(' ')) {
    if (!(name in copy) && name in Object(init)) copy[name] = init[name as keyof RequestInit]
  }
  if (copy.headers) copy.headers = copyOfHeaders(copy.headers)
  if (copy.body) copy.body = copyOfBody(copy.body)
  return copy
}

function copyOfHeaders(headers: object): unknown {
  if (typeof headers !== 'object') return headers
  // A wrapper beneath ours may count on getting the kind that the app gave.
  if ('append' in headers && 'forEach' in headers)
    return Reflect.construct(headers.constructor, [headers])
  if (!isIterable(headers)) return { ...headers }
  // An iterator can be read only once, and so can each pair in it.
  return Array.from(headers, (pair) => (isIterable(pair) ? [...pair] : pair))
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && Symbol.iterator in Object(value)
}

function copyOfBody(value: object): unknown {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()
  }
  const tag = tagOf(value)
  if (tag === 'ArrayBuffer') return (value as ArrayBuffer).slice(0)
  if (tag === 'URLSearchParams') return Reflect.construct(value.constructor, [value])
  if (tag === 'FormData') {
    const copy: FormData = new (value.constructor as typeof FormData)()
    ;(value as FormData).forEach((entry, name) => copy.append(name, entry))
    return copy
  }
  return value
}
