import { tagOf } from '../../core/responses/body.ts'

/**
 * Copies the options of a `fetch` call, as `fetch` itself does before it returns.
 * The caller may change them for its next call while the handlers are still at work.
 */
export function snapshotInit(init: RequestInit): RequestInit {
  const copy: Record<string, unknown> = {}
  // Inherited members count, so that a `Request` works as options.
  for (const name in init) copy[name] = init[name as keyof RequestInit]
  if (init.headers) copy.headers = copyOf(init.headers)
  if (init.body) copy.body = copyOf(init.body)
  return copy
}

function copyOf(value: HeadersInit | BodyInit): unknown {
  if (typeof value !== 'object') return value
  if (Array.isArray(value)) return [...value]
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()
  }
  const tag = tagOf(value)
  if (tag === 'ArrayBuffer') return (value as ArrayBuffer).slice(0)
  if (tag === 'Headers' || tag === 'URLSearchParams')
    return Reflect.construct(value.constructor, [value])
  if (tag === 'FormData') {
    const copy: FormData = new (value.constructor as typeof FormData)()
    ;(value as FormData).forEach((entry, name) => copy.append(name, entry))
    return copy
  }
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null
  return isPlain ? { ...value } : value
}
