import { wordsOf } from '../../sample-data/scalars.ts'

/** The last words of names that identify something. */
export const ID_WORDS: readonly string[] = ['id', 'uuid', 'guid', 'uid', 'sid', 'gid']

/** The same for `FriendlyName`, `friendly_name` and `friendlyname`. */
export function spellingOf(name: string): string {
  return name.replace(/[^\p{L}\d]/gu, '').toLowerCase()
}

/** The one of `names` that is `name`, or else is `name` in another case or style. */
export function sameName(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name
  const spelling = spellingOf(name)
  return names.find((other) => spellingOf(other) === spelling)
}

/** The same for a noun's singular and its plural. */
export function stemOf(noun: string): string {
  return spellingOf(noun).replace(/(?<=.)[seiy]+$/, '')
}

export function isSameNoun(a: string, b: string): boolean {
  return stemOf(a) === stemOf(b)
}

/** The property that a path parameter stands for: `pet_id` may be `petId`, or else `id`. */
export function propertyFor(parameter: string, properties: readonly string[]): string | undefined {
  const lastWord = wordsOf(parameter).split(' ').at(-1)!
  return sameName(parameter, properties) ?? sameName(lastWord, properties)
}

/** Whether one of an object's properties is its own id: `id`, or for a pet `petId`. */
export function hasOwnId(properties: readonly string[], noun: string = ''): boolean {
  return properties.some((name) => ID_WORDS.includes(spellingOf(name)) || isIdOf(name, noun))
}

export function isIdOf(name: string, noun: string): boolean {
  const spelling = spellingOf(name)
  const before = ID_WORDS.filter((it) => spelling.endsWith(it)).map((it) =>
    spelling.slice(0, -it.length),
  )
  return before.some((it) => it !== '' && isSameNoun(it, noun))
}
