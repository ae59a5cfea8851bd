import { checkOptions, ofType } from '../../core/base/option-check.ts'
import type { Bodies } from './answers/bodies.ts'
import { isFault, select } from './answers/selection.ts'
import { contractError, listFaults } from './contract/fault.ts'
import { givenBodyFaults } from './contract/response-check.ts'
import { asJson, merged } from './json.ts'
import type { Operation } from './operation.ts'
import type { Preference } from './wire/negotiation.ts'

export function exampleOf(
  operation: Operation,
  overrides: unknown,
  choice: Preference | undefined,
  context: { bodies: Bodies; validates: boolean },
): unknown {
  const { bodies, validates } = context
  const caller = `example(${JSON.stringify(operation.id)})`
  checkOptions(caller, choice, {
    status: { expected: 'a number', accepts: Number.isInteger },
    example: ofType('string'),
  })
  const selection = select(operation, choice ?? {})
  if (isFault(selection)) throw contractError(`${caller} has no such response. ${selection.detail}`)
  const { value } = bodies.sample(selection, bodies.randomFor(selection))
  if (overrides === undefined) return value

  const data = asJson(merged(value, overrides, undefined))
  const content = selection.representation?.content
  const faults = validates && content ? givenBodyFaults(content, data) : []
  if (faults.length === 0) return data
  throw contractError(listFaults(`The overrides of ${caller} break the contract:`, faults))
}
