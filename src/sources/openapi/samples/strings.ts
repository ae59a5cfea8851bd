import { sampleString } from '../../../sample-data/scalars.ts'
import { sentence, token } from '../../../sample-data/vocabulary.ts'
import { first } from '../schema/parts.ts'
import { compilePattern } from '../schema/patterns.ts'
import { stringProblem } from '../schema/scalar-rules.ts'
import type { Budget } from './budget.ts'
import { shortestMatch, textFor } from './pattern-text.ts'
import { clamp, rangeOf, type Draft } from './place.ts'

const PATTERN_TRIES = 30
/** Past this nobody reads it, and any characters will do. */
const MAX_PROSE = 5000

export function draftString(draft: Draft, budget: Budget): string {
  const { parts, random, name, owner, round } = draft
  const [min, max] = rangeOf(parts, 'minLength', 'maxLength')
  const patterns = parts.flatMap(({ pattern }) => (pattern && compilePattern(pattern)) || [])
  const least = Math.max(min, ...patterns.map(shortestMatch))
  budget.spendCharacters(least, parts[0]!)
  const fits = (text: string): boolean => parts.every((it) => stringProblem(it, text) === undefined)
  const pad = (text: string): string => text + token(random, Math.max(0, min - [...text].length))

  const format = first(parts, 'format')
  const shared = round === 0 ? draft.shared : undefined
  // Where there is room for no more, `country` is its code.
  const hint = max <= 3 && /country$/i.test(name ?? '') ? 'country code' : name
  let natural = sampleString(random, { name: hint, owner, format, shared })
  // In front, where it leaves an address an address.
  if (draft.isCrowded && round === 0) natural = token(random, 6) + natural
  while (isSentence(natural) && natural.length < Math.min(min, MAX_PROSE))
    natural += ` ${sentence(random)}`
  // What makes an address an address is at its end, and what makes a URL one is at its start.
  const cut = natural.includes('@') && max > 0 ? natural.slice(-max) : natural.slice(0, max)
  // In later rounds it is some other keyword, such as `oneOf`, that the natural length fails.
  const length = round % 3 === 2 ? random.integer(min, Math.min(max, min + 40)) : undefined
  const plain = length === undefined ? pad(cut.trim()) : token(random, length)
  if (patterns.length === 0 || fits(plain)) return plain

  let text = plain
  for (let attempt = 0; attempt < PATTERN_TRIES; attempt++) {
    if (attempt > 2 && !budget.mayRetry(0.1 + least / 100)) break
    text = textFor(patterns[(attempt + round) % patterns.length]!, {
      random,
      length: clamp(least + random.integer(attempt < 3 ? 6 : 0, 12), min, max),
      isGreedy: attempt % 3 === 1,
      isMixed: attempt > 3,
    })
    // A pattern with no anchor leaves room for more, and for what other keywords ask.
    const padding = pad(text).slice(text.length)
    const wider = [text + padding, padding + text, text + plain, plain + text]
    const found = [text, ...wider].find(fits)
    if (found !== undefined) return found
  }
  return text
}

function isSentence(text: string): boolean {
  return text.endsWith('.') && text.includes(' ')
}
