import type { Edit } from '../migrate/text-file.ts'
import type { Style } from './style.ts'
import { itemsOf, type Piece } from './syntax.ts'

/** An element or a member: its code, or a member whose value is an object with one member. */
export type Item = string | { readonly key: string; readonly holds: Item }

/** Adds an item at the end of an array or an object, laid out as its neighbours are. */
export function append(
  list: Piece,
  item: Item,
  text: string,
  style: Style,
  isJson: boolean,
): Edit[] {
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added })
  const lastItem = itemsOf(list).at(-1)
  const lastPiece = list.inside.at(-1)
  const hasComma = lastPiece ? lastPiece.value === ',' : !isJson
  const closing = list.end - 1
  // Past any comment, which belongs to the line that it is on.
  const contentEnd = text.slice(0, closing).trimEnd().length
  const closesOnOwnLine = /[\r\n]/.test(text.slice(contentEnd, closing))

  if (lastPiece && !closesOnOwnLine) {
    return [insert(lastPiece.end, `${hasComma ? '' : ','} ${onOneLine(item)}`)]
  }
  if (!closesOnOwnLine && list.value === '[') return [insert(contentEnd, onOneLine(item))]

  const outer = indentAt(list.start, text)
  const neighbour = lastItem ? indentAt(lastItem[0]!.start, text) : outer
  const indent = neighbour === outer ? outer + style.indent : neighbour
  const comma = hasComma ? ',' : ''
  const onLines = (it: Item, margin: string): string =>
    style.lineEnd +
    margin +
    (typeof it === 'string'
      ? it
      : `${it.key}: {${onLines(it.holds, margin + style.indent)}${style.lineEnd}${margin}}`) +
    comma
  const added = onLines(item, indent)
  if (!closesOnOwnLine)
    return [{ start: contentEnd, end: closing, text: added + style.lineEnd + outer }]
  if (!lastPiece || hasComma) return [insert(contentEnd, added)]
  const comments = text.slice(lastPiece.end, contentEnd)
  return [{ start: lastPiece.end, end: contentEnd, text: `,${comments}${added}` }]
}

function onOneLine(item: Item): string {
  return typeof item === 'string' ? item : `${item.key}: { ${onOneLine(item.holds)} }`
}

function indentAt(offset: number, text: string): string {
  return /^[ \t]*/.exec(
    text
      .slice(0, offset)
      .split(/[\r\n]/)
      .at(-1)!,
  )![0]
}
