import type { Mismatch } from '../conditions/compare.ts'

const CREDENTIAL = /auth|token|secret|passw|key|cookie|session|signature|credential/i

/** A URL that is fit for a log. */
export function redactUrl(href: string): string {
  return href.replace(/([?&])([^=&]*)=[^&]*/g, (pair, separator: string, name: string) =>
    CREDENTIAL.test(name) ? `${separator}${name}=[redacted]` : pair,
  )
}

export function describeMismatch({ where, expected, actual, reason }: Mismatch): string {
  const show = (value: unknown): string =>
    CREDENTIAL.test(where) ? '[redacted]' : (JSON.stringify(value) ?? String(value)).slice(0, 80)
  return `${where} is ${show(actual)}${reason ? `: ${reason}` : `, not ${show(expected)}`}`
}
