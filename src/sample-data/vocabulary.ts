import type { Random } from './random.ts'

export type Sampler<Value = string> = (random: Random) => Value

/** Picks from a list that is written with commas. */
export function oneOf(list: string): Sampler {
  return (random) => random.pick(list.split(', '))
}

export const givenName: Sampler = /* @__PURE__ */ oneOf(
  'Amara, Bruno, Chen, Dalia, Emil, Farah, Hana, Ivan, Jonas, Keiko, Lena, Mateo, Nadia, Omar, Priya, Rosa, Sven, Tariq, Vera, Yusuf',
)
export const familyName: Sampler = /* @__PURE__ */ oneOf(
  'Adeyemi, Berg, Costa, Dubois, Evans, Fischer, Garcia, Haddad, Ito, Jensen, Kowalski, Lopez, Moreau, Novak, Okafor, Patel, Rossi, Silva, Tanaka, Wong',
)
const adjective: Sampler = /* @__PURE__ */ oneOf(
  'amber, bright, calm, coastal, daily, early, golden, hidden, little, modern, northern, open, quiet, rapid, silver, simple, spring, steady, urban, wild',
)
export const noun: Sampler = /* @__PURE__ */ oneOf(
  'atlas, beacon, bridge, canvas, compass, forest, garden, harbor, island, journal, lantern, market, meadow, orchard, project, report, river, signal, studio, summit',
)
const verb: Sampler = /* @__PURE__ */ oneOf(
  'adds to, builds on, covers, describes, extends, follows, leads to, replaces, supports, tracks',
)

function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1)
}

export function title(random: Random): string {
  return `${capitalise(adjective(random))} ${capitalise(noun(random))}`
}

export function slug(random: Random): string {
  return `${adjective(random)}-${noun(random)}`
}

export function sentence(random: Random): string {
  const thing = (): string => `${adjective(random)} ${noun(random)}`
  return `The ${thing()} ${verb(random)} the ${thing()}.`
}

export function username(random: Random): string {
  return `${givenName(random)}.${familyName(random)}`.toLowerCase()
}

export function digits(random: Random, length: number): string {
  return random.integer(1, 9) + random.characters('0123456789', length - 1)
}

export function hex(random: Random, length: number): string {
  return random.characters('0123456789abcdef', length)
}

export function token(random: Random, length: number): string {
  return random.characters('abcdefghijklmnopqrstuvwxyz0123456789', length)
}
