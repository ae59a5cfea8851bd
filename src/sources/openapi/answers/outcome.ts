import { statusTextOf } from '../../../core/http/status-text.ts'
import * as outcomes from '../../../sample-data/outcomes.ts'
import { isObject, valueAt, type Path } from '../json.ts'
import { hasOwnId } from '../names.ts'
import type { Operation } from '../operation.ts'
import { examplesIn } from '../samples/given-values.ts'
import { anySchemaAt, possiblePartsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { amend, type Amendments } from './amend.ts'

const NO_FAILURE = [[], null, false, undefined, '', 0]

/** Makes a generated body agree with its status, and its parts with each other. */
export function withOutcome(
  body: unknown,
  schema: Schema,
  { operation, status }: { operation: Operation; status: number },
): unknown {
  if (status >= 400) {
    const spares = (path: Path): boolean =>
      examplesIn(possiblePartsOf(anySchemaAt(schema, path))).length > 0
    return amend(body, schema, failure(status), { levels: 2, spares })
  }
  // Where failures are what is asked for, as at `/errors`, they are the data.
  const isAboutFailures = /error|fail|exception/i.test(operation.path)
  const amendments: Amendments = [
    [outcomes.SUCCESS_FLAG, [true]],
    [/^(http status( code)?|status code)$/, (_, path) => (path.length === 1 ? [status] : [])],
    [/^index$/, (present, path) => positionIn(path, present)],
    ...oneCurrency(body),
    ...(isAboutFailures ? [] : noFailure(schema)),
  ]
  const amended = amend(body, schema, amendments, { levels: Infinity })
  return operation.method === 'DELETE' ? asDeleted(amended, schema) : amended
}

export function asDeleted(body: unknown, schema: Schema): unknown {
  return amend(body, schema, [[outcomes.DELETION_FLAG, [true]]], { levels: 2 })
}

export function withOneCurrency(item: unknown, schema: Schema): unknown {
  return amend(item, schema, oneCurrency(item), { levels: Infinity })
}

function noFailure(schema: Schema): Amendments {
  const betterStatuses = (present: unknown, path: Path): unknown[] => {
    if (!outcomes.isFailureStatus(present)) return []
    const members = possiblePartsOf(anySchemaAt(schema, path)).flatMap((part) => part.enum ?? [])
    return [...outcomes.successStatuses(members), 'ok']
  }
  return [
    [outcomes.FAILURE_FIELD, NO_FAILURE],
    [outcomes.STATUS_FIELD, betterStatuses],
  ]
}

/** The first currency in a thing with an id, such as an order, is that of all its parts. */
function oneCurrency(body: unknown): Amendments {
  const firsts = new Map<unknown, unknown>()
  const firstIn = (present: unknown, path: Path): unknown[] => {
    if (typeof present !== 'string') return []
    const holders = path.map((_, length) => valueAt(body, path.slice(0, length))).filter(isObject)
    const thing = holders.find((holder) => hasOwnId(Object.keys(holder))) ?? holders[0]
    if (!firsts.has(thing)) firsts.set(thing, present)
    return [firsts.get(thing)]
  }
  return [[outcomes.CURRENCY_FIELD, firstIn]]
}

function positionIn(path: Path, present: unknown): unknown[] {
  const position = path.at(-2)
  return typeof position === 'number' && typeof present === 'number' ? [position] : []
}

function failure(status: number): Amendments {
  const text = statusTextOf(status) || 'Error'
  return [
    [outcomes.SUCCESS_FLAG, [false]],
    [/^((http )?status( code)?|(error )?code)$/, [status, String(status)]],
    [/^(title|error|(error )?(message|description)|detail|reason)$/, [text]],
  ]
}
