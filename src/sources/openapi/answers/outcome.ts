import { statusTextOf } from '../../../core/http/status-text.ts'
import { isObject, type Path } from '../json.ts'
import { examplesIn } from '../samples/given-values.ts'
import { anyPropertySchema, possiblePartsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { amend, type Amendments } from './amend.ts'

const SUCCESS = /^((is )?success(ful)?|ok)$/

/** Makes a generated body agree with its status. */
export function withOutcome(body: unknown, schema: Schema, status: number): unknown {
  if (!isObject(body)) return body
  const hasExample = (path: Path): boolean => {
    const property = path.map(String).reduce(anyPropertySchema, schema)
    return examplesIn(possiblePartsOf(property)).length > 0
  }
  if (status >= 400) return amend(body, schema, failure(status), { levels: 2, spares: hasExample })

  const success: Amendments = [
    [SUCCESS, [true]],
    [/^errors?$/, [[], null, false, undefined]],
  ]
  return amend(body, schema, success, { levels: 1 })
}

function failure(status: number): Amendments {
  const text = statusTextOf(status) || 'Error'
  return [
    [SUCCESS, [false]],
    [/^((http )?status( code)?|(error )?code)$/, [status, String(status)]],
    [/^(title|error|(error )?(message|description)|detail|reason)$/, [text]],
  ]
}
