import { setCookiesOf } from '../../core/http/headers.ts'
import { builtin, isNodesOwn } from './builtins.ts'
import { joinedValue, type HeaderLines } from './raw-headers.ts'

/** `HttpResponse` sets these itself, in lower case. */
const SET_BY_DEFAULT = /^content-(type|length)$/

/**
 * Header lines as a handler wrote them. `Headers` puts names in lower case and joins repeats, so
 * `written`, the lines that the response was made with, are used wherever they still hold.
 */
export function linesAsWritten(headers: Headers, written?: HeaderLines): HeaderLines {
  const lines = (written ?? []).filter(([name]) => {
    const key = name.toLowerCase()
    return joinedValue(written!, key) === headers.get(key)
  })
  const kept = new Set(lines.map(([name]) => name.toLowerCase()))
  let spell: ((name: string) => string) | undefined
  headers.forEach((value, given) => {
    const key = given.toLowerCase()
    if (kept.has(key)) return
    kept.add(key)
    const name = written && SET_BY_DEFAULT.test(key) ? key : (spell ??= spellerOf(headers))(given)
    for (const each of key === 'set-cookie' ? setCookiesOf(headers) : [value])
      lines.push([name, each])
  })
  return lines
}

/** Node's `Headers` remembers the case of its names, and shows it only when it is inspected. */
function spellerOf(headers: Headers): (name: string) => string {
  const shown = isNodesOwn(headers) ? builtin('util').inspect(headers, { maxStringLength: 0 }) : ''
  const names = Array.from(shown.matchAll(/[\s']([^\s']+)'?: /g), (match) => match[1]!)
  return (name) => names.find((spelt) => spelt.toLowerCase() === name) ?? name
}
