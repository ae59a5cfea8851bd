import type { BodySample } from '../answers/bodies.ts'
import { listEnvelope } from '../answers/envelopes.ts'
import type { Selection } from '../answers/selection.ts'
import { asArray, asObject, isObject, valueAt, withValueAt, type Path } from '../json.ts'
import { templateOf } from '../routing/path-template.ts'
import { itemParameterOf } from './item-parameter.ts'
import { Validator } from '../schema/validator.ts'
import { idAt } from './identity.ts'
import { describePage, withNeighbours } from './page.ts'
import { Paging } from './paging.ts'
import { nounOf } from './resources.ts'
import { schemaOf } from './success.ts'

/**
 * Makes a list that is no collection's say that it is all there is, and leaves any later page
 * empty. A client that pages then comes to an end, whichever of the two it goes by.
 */
export function asOnlyPage(
  { value, isExample }: BodySample,
  selection: Selection,
  url: URL,
): unknown {
  const { operation } = selection
  const schema = schemaOf(selection)
  if (!schema || !(isObject(value) || Array.isArray(value))) return value
  const paging = new Paging(operation.contract().parameters, url)
  if (!paging.isPossible && ('id' in value || itemParameterOf(operation))) return value
  const found = listEnvelope(schema, nounOf(templateOf(operation).path))?.path
  const path = found ?? (paging.isPossible ? firstListIn(value) : undefined)
  const items = asArray(path && valueAt(value, path))
  const page = paging.onlyPageOf(
    items.length,
    items.flatMap((item) => idAt(item, ['id']) ?? []),
  )
  if (!path) {
    // A list of text, or one of several, still must not lead on for ever.
    const hasList = firstListIn(value) !== undefined
    return hasList || paging.isPossible ? withNeighbours(value, schema, page) : value
  }

  // With no paging in the document, the `total` of an example may well be a price.
  const described =
    isExample && !paging.isPossible
      ? withNeighbours(value, schema, page)
      : describePage(value, schema, page, isExample)
  if (page.offset === 0) return described
  const emptied = withValueAt(described, path, [])
  return new Validator('response', 'letter').accepts(schema, emptied) ? emptied : described
}

function firstListIn(body: unknown): Path | undefined {
  if (Array.isArray(body)) return []
  const [name] = Object.entries(asObject(body)).find(([, it]) => Array.isArray(it)) ?? []
  return name === undefined ? undefined : [name]
}
