import { checkOptions, ofType } from '../../core/base/option-check.ts'
import { isFault, select } from './answers/selection.ts'
import { contractError, listFaults } from './contract/fault.ts'
import { givenBodyFaults } from './contract/response-check.ts'
import { asJson, merged } from './json.ts'
import type { Operation } from './operation.ts'
import type { Preference } from './wire/negotiation.ts'
import { isRawBody } from './wire/serialise.ts'
import { bodyFor } from './world/body-for.ts'
import type { World } from './world/world.ts'

export function exampleOf(
  operation: Operation,
  overrides: unknown,
  choice: Preference | undefined,
  context: { world: World; validates: boolean },
): unknown {
  const { world, validates } = context
  const caller = `example(${JSON.stringify(operation.id)})`
  checkOptions(caller, choice, {
    status: { expected: 'a number', accepts: Number.isInteger },
    example: ofType('string'),
  })
  const selection = select(operation, choice ?? {})
  if (isFault(selection)) throw contractError(`${caller} has no such response. ${selection.detail}`)
  const body = bodyFor(world, selection)
  // A copy, since the world keeps the items that it is made of.
  const value = isRawBody(body) ? body : asJson(body)
  if (overrides === undefined) return value

  const data = asJson(merged(value, overrides, undefined))
  const content = selection.representation?.content
  const faults = validates && content ? givenBodyFaults(content, data) : []
  if (faults.length === 0) return data
  throw contractError(listFaults(`The overrides of ${caller} break the contract:`, faults))
}
