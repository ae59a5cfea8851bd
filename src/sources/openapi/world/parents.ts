import { wordsOf } from '../../../sample-data/scalars.ts'
import { without, type JsonObject } from '../json.ts'
import { ID_WORDS, isSameNoun, sameName } from '../names.ts'
import { anyPropertySchema } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import type { ItemMaker } from './item-maker.ts'

/**
 * Makes a folder's `parentId` or `parentFolderId` lead to a folder that is listed before it. The
 * first folder has no parent, so a walk up the tree always ends.
 */
export function withParent(
  item: JsonObject,
  maker: ItemMaker,
  id: string,
  schema: Schema,
): JsonObject {
  const names = Object.keys(item)
  const name = names.find((it) => isParentId(it, maker.resource.noun))
  // Null, 0 and '' mark a root already. With a `parentType`, the parent may be of another kind.
  if (name === undefined || !item[name] || sameName('parentType', names)) return item
  const ids = [...maker.first().keys()]
  const earlier = ids.includes(id) ? ids.slice(0, ids.indexOf(id)) : ids
  if (ids.length === 0 || earlier.includes(String(item[name]))) return item

  const candidates =
    earlier.length > 0
      ? [{ ...item, [name]: coerce(anyPropertySchema(schema, name), earlier[0]!) }]
      : [{ ...item, [name]: null }, without(item, name)]
  return candidates.find((it) => new Validator('response', 'letter').accepts(schema, it)) ?? item
}

function isParentId(name: string, noun: string): boolean {
  if (!/^parent/i.test(name)) return false
  const [first, ...rest] = wordsOf(name).split(' ')
  const isId = ID_WORDS.includes(rest.pop() ?? '')
  return first === 'parent' && isId && (rest.length === 0 || isSameNoun(rest.join(''), noun))
}
