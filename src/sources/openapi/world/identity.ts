import { wordsOf } from '../../../sample-data/scalars.ts'
import { valueAt, type Path } from '../json.ts'
import { ID_WORDS, isIdOf, isSameNoun, propertyFor, sameName } from '../names.ts'
import { anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'

/** What an item is known by where it has no id. */
const NUMERIC_LABELS = ['code', 'number', 'identifier']
const LABELS = ['slug', 'key', 'name', 'username', 'login', ...NUMERIC_LABELS]
/** Where some APIs keep what is the server's, such as Kubernetes' `metadata.name`. */
const ID_HOLDERS = ['metadata', 'meta', 'sys']

export interface IdClues {
  /** The last word of the collection's path. */
  readonly noun: string
  /** What the paths of its items call their last parameter. */
  readonly parameters: readonly string[]
  /** Whether items are listed or created, so that a client must be able to tell their URLs. */
  readonly isCollection: boolean
  /** Whether the URL ends in a number, which is then no item's name. */
  readonly isNumeric: boolean
  /** Whether any description of an item has an id, for which no name may then stand in. */
  readonly hasIdSomewhere: boolean
}

/** Where an item has the value that its URL ends in. */
export function findId(item: Schema, clues: IdClues): Path | undefined {
  const property = idAmong(scalarNames(item), clues)
  if (property !== undefined) return [property]
  for (const holder of declaredNames(item).filter((name) => ID_HOLDERS.includes(name))) {
    const inner = idAmong(scalarNames(anyPropertySchema(item, holder)), clues)
    if (inner !== undefined) return [holder, inner]
  }
  return undefined
}

/** The properties that a path parameter may stand for. `{id_or_name}` names two. */
export function keysNamedBy(parameter: string, properties: readonly string[]): string[] {
  return wordsOf(parameter)
    .split(' or ')
    .flatMap((name) => propertyFor(name, properties) ?? [])
}

export function idAt(item: unknown, path: Path): string | undefined {
  const id = valueAt(item, path)
  return (typeof id === 'string' && id !== '') || typeof id === 'number' ? String(id) : undefined
}

function idAmong(names: string[], clues: IdClues): string | undefined {
  const { noun, parameters, isCollection, isNumeric, hasIdSomewhere } = clues
  const firstOf = (wanted: readonly string[]): string | undefined =>
    wanted.map((name) => sameName(name, names)).find(Boolean)
  const words = parameters.flatMap((parameter) => wordsOf(parameter).split(' '))
  const named = parameters.map((parameter) => propertyFor(parameter, names)).find(Boolean)
  const saysId = words.some((word) => ID_WORDS.includes(word))
  // The `{city}` of `/weather/{city}` is not the weather's id.
  const mayBeId = isCollection || saysId || parameters.some((it) => isSameNoun(it, noun))
  if (named !== undefined || !mayBeId) return named
  return (
    // `{hash_or_number}` names two, and either will do.
    (words.includes('or') ? firstOf(words) : undefined) ??
    firstOf(ID_WORDS) ??
    names.find((name) => isIdOf(name, noun)) ??
    (isCollection && parameters.length > 0 && !(saysId && hasIdSomewhere)
      ? (names.find((name) => isSameNoun(name, noun)) ??
        firstOf(isNumeric ? NUMERIC_LABELS : LABELS))
      : undefined)
  )
}

export function scalarNames(schema: Schema): string[] {
  return declaredNames(schema).filter((name) => {
    const property = anyPropertySchema(schema, name)
    const isOther = (['object', 'array', 'boolean'] as const).some((it) => mayBe(property, it))
    return !isOther || mayBe(property, 'string') || mayBe(property, 'integer')
  })
}
