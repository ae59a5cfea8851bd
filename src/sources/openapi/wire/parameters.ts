import { tryParse } from '../../../core/base/json.ts'
import { own } from '../json.ts'
import type { Parameter } from '../operation.ts'
import { anyItemSchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { coerce, coerceForm, treeOf, type TextTree } from './coercion.ts'
import type { Fields } from './message-body.ts'

const DELIMITERS = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' }

/** A parameter's value, from all the fields in its location. Undefined if it was not sent. */
export function parameterValue(parameter: Parameter, fields: Fields): unknown {
  const { name, style, explode, schema = { pointer: '' } } = parameter
  if (parameter.in === 'querystring') {
    if (fields.length === 0) return undefined
    return style === 'json' ? tryParse(fields[0]![0]) : coerceForm(schema, fields)
  }
  const texts = fields.filter(([key]) => key === name).map(([, text]) => text)
  if (texts.length === 0) return spreadValue(parameter, schema, fields)
  if (style === 'json') return tryParse(texts[0]!) ?? texts[0]

  const isStructured = mayBe(schema, 'array') || mayBe(schema, 'object')
  const pieces = texts.flatMap((text) => split(parameter, text, isStructured))
  // `[1,2]` is one item that is no number. Only nested lists have no other way to be written.
  if (pieces[0]?.startsWith('[') && isFlatList(schema)) return coerce(schema, pieces)
  if (pieces.length === 1 && !(explode && style !== 'form' && mayBe(schema, 'object'))) {
    return coerce(schema, pieces[0]!)
  }
  if (mayBe(schema, 'array') || !isStructured) return coerce(schema, pieces)
  return coerce(schema, pairsOf(pieces, explode))
}

function isFlatList(schema: Schema): boolean {
  const item = anyItemSchema(schema)
  const isNested = mayBe(item, 'object') || mayBe(item, 'array')
  return mayBe(schema, 'array') && !mayBe(schema, 'string') && !isNested
}

/** An object whose members are fields of their own: `a=1&b=2`, or `name[a]=1&name[b]=2`. */
function spreadValue(parameter: Parameter, schema: Schema, fields: Fields): unknown {
  const { name, style, explode } = parameter
  if (parameter.in === 'path' || parameter.in === 'header') return undefined
  if (style === 'deepObject' || mayBe(schema, 'object')) {
    const nested = treeOf(fields.filter(([key]) => key.startsWith(`${name}[`))).get(name)
    if (nested) return coerce(schema, nested)
  }
  if (style === 'deepObject' || !explode || !mayBe(schema, 'object')) return undefined
  const names = declaredNames(schema)
  // With no declared members, any field may be one, and so it cannot be called missing.
  if (names.length === 0) return parameter.required && fields.length > 0 ? {} : undefined
  const members = fields.filter(([key]) => names.includes(key))
  return members.length > 0 ? coerce(schema, treeOf(members, names)) : undefined
}

function split({ name, style, explode }: Parameter, text: string, isStructured: boolean): string[] {
  if (style === 'matrix') {
    const parts = text.replace(/^;/, '').split(';')
    const values = parts.map((it) => (it.startsWith(`${name}=`) ? it.slice(name.length + 1) : it))
    return isStructured && !explode ? values.flatMap((value) => value.split(',')) : values
  }
  const bare = style === 'label' ? text.replace(/^\./, '') : text
  if (!isStructured || bare.startsWith('{')) return [bare]
  if (style === 'simple') return bare.split(',').map((piece) => piece.trim())
  if (style === 'label') return bare.split(explode ? '.' : ',')
  if (bare === '' && !explode) return []
  return explode ? [bare] : bare.split(String(own(DELIMITERS, style) ?? ','))
}

/** `a=1`, `b=2` if exploded, and otherwise `a`, `1`, `b`, `2`. */
function pairsOf(pieces: readonly string[], explode: boolean): TextTree {
  const flat = explode ? pieces.flatMap((it) => /^([^=]*)=?(.*)$/s.exec(it)!.slice(1)) : pieces
  return new Map(flat.flatMap((key, at) => (at % 2 === 0 ? [[key, flat[at + 1] ?? '']] : [])))
}
