import { web } from '../../core/base/platform.ts'

/** Standard headers, with the two methods that msw 1's had besides. */
export interface LegacyHeaders extends Headers {
  all(): Record<string, string>
  /** The same as `all()`: standard headers do not remember the case of their names. */
  raw(): Record<string, string>
}

export type HeaderRecord = Record<string, string | string[]>

const AS_RECORD: PropertyDescriptor = {
  configurable: true,
  writable: true,
  value(this: Headers): Record<string, string> {
    const names: string[] = []
    this.forEach((_, name) => names.push(name))
    return Object.fromEntries(names.map((name) => [name.toLowerCase(), this.get(name)!]))
  },
}

/** Extends the object itself, so that whoever else holds it sees a resolver's changes. */
export function extendHeaders(headers: Headers): LegacyHeaders {
  return Object.defineProperties(headers, { all: AS_RECORD, raw: AS_RECORD }) as LegacyHeaders
}

export function createHeaders(init: Headers | HeaderRecord = {}): LegacyHeaders {
  const headers = new web.Headers()
  appendHeaders(headers, init)
  return extendHeaders(headers)
}

export function appendHeaders(target: Headers, source: Headers | HeaderRecord): void {
  if (typeof source.forEach === 'function') {
    return source.forEach((value, name) => target.append(name, value))
  }
  for (const [name, values] of Object.entries(source as Partial<HeaderRecord>)) {
    for (const value of [values ?? []].flat()) target.append(name, value)
  }
}
