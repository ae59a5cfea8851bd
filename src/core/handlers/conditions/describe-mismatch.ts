import type { Any } from '../../base/types.ts'
import { tagOf } from '../../http/body.ts'
import {
  cut,
  isCredential,
  isCredentialPair,
  REDACTED,
  redactText,
  SHOWN_LENGTH,
} from '../../http/redaction.ts'
import type { Mismatch } from './compare.ts'

/** Such as `query.page is "2", not 1`. */
export function describeMismatch({ where, expected, actual, reason, holder }: Mismatch): string {
  // A credential's message leaves out `reason` too, because a schema's reason may quote the value.
  if (isCredential(where) || (/value$/i.test(where) && holder && isCredentialPair(holder))) {
    return `${where} ${actual === undefined ? 'is missing' : `is ${REDACTED}, which does not match`}`
  }
  const [sent, wanted] = fromFirstDifference(show(actual), show(expected))
  const subject = `${where} is ${actual === undefined ? 'missing' : cut(sent)}`
  if (reason) return `${subject}: ${cut(redactText(reason), 2 * SHOWN_LENGTH)}`
  if (typeof expected === 'function') return `${subject}, which fails its test`
  return `${subject}, expected ${expected === undefined ? 'none' : cut(wanted)}`
}

function show(value: unknown): string {
  // A value that is not JSON, such as a RegExp, is put between NULs, so that its quotes can be
  // removed below.
  function replacer(this: object, name: string, member: Any): unknown {
    if (isCredential(name) || (/value$/i.test(name) && isCredentialPair(this))) return REDACTED
    if (typeof member === 'string') return redactText(member)
    const isTest = member?.asymmetricMatch || /RegExp|BigInt/.test(tagOf(member))
    if (isTest) return `\0${redactText(member.toAsymmetricMatcher?.() ?? String(member))}\0`
    return tagOf(member) === 'File' ? `\0the file ${member.name}\0` : member
  }
  try {
    return (JSON.stringify(value, replacer) ?? '').replace(
      /"\\u0000(.*?)\\u0000"/g,
      (_, text: string) => JSON.parse(`"${text}"`),
    )
  } catch {
    return 'a circular value'
  }
}

/** Drops a long common start, or two values might look the same once they are cut. */
function fromFirstDifference(a: string, b: string): [string, string] {
  let shared = 0
  while (shared < a.length && a[shared] === b[shared]) shared++
  const start = shared - SHOWN_LENGTH / 4
  return shared > SHOWN_LENGTH * 0.75 ? [`…${a.slice(start)}`, `…${b.slice(start)}`] : [a, b]
}
