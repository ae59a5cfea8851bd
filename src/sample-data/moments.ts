import type { Random } from './random.ts'

type Years = readonly [first: number, last: number]

// Fixed, since a date near the present would change from one day's snapshot to the next.
const RECENT: Years = [2024, 2025]
/** So that nothing is changed before it is made, or ends before it starts, or has expired. */
const PERIODS: ReadonlyArray<readonly [words: RegExp, years: Years]> = [
  [/birth|\b(dob|born)\b/, [1960, 2000]],
  [/\b(expir\w*|exp|until|due|deadline)\b/, [2036, 2036]],
  [/\b(creat\w+|start\w*|begin\w*|issued|joined|registered|since|from)\b/, [2023, 2023]],
]

/** A moment that suits the words of a name, in seconds since 1970. It fits in 32 bits. */
export function unixTime(random: Random, words: string = ''): number {
  const [first, last] = PERIODS.find(([pattern]) => pattern.test(words))?.[1] ?? RECENT
  return random.integer(Date.UTC(first, 0) / 1000, Date.UTC(last + 1, 0) / 1000 - 1)
}
