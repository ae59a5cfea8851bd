import { StandinError } from '../../../core/base/errors.ts'
import type { Parameter } from '../operation.ts'
import { pointerTo } from '../pointer.ts'
import type { Violation } from '../schema/evaluation.ts'

/** One way in which a message breaks the contract, as it appears in a problem's `errors`. */
export interface Fault {
  readonly in: Parameter['in'] | 'body' | 'status'
  /** The name of a parameter or header. */
  readonly parameter?: string
  /** Into the body, or into a parameter that has parts. */
  readonly pointer?: string
  /** A sentence that names the field. */
  readonly detail: string
}

export function bodyFault({ path, problem }: Violation): Fault {
  const subject = path.length > 0 ? `The field ${fieldName('', path)}` : 'The body'
  return { in: 'body', pointer: pointerTo('#', ...path), detail: `${subject} ${problem}.` }
}

export function parameterFault(
  { name, in: location }: Pick<Parameter, 'name' | 'in'>,
  { path, problem }: Violation,
): Fault {
  const noun = location === 'header' || location === 'cookie' ? location : `${location} parameter`
  return {
    in: location,
    parameter: name,
    ...(path.length > 0 && { pointer: pointerTo('#', ...path) }),
    detail: `The ${noun} ${fieldName(name, path)} ${problem}.`,
  }
}

export function listFaults(heading: string, faults: readonly Fault[]): string {
  return [heading, ...faults.map(({ detail }) => `  ${detail}`)].join('\n')
}

/** For a mock or an example that breaks the contract as it is declared. */
export function contractError(message: string): StandinError {
  return new StandinError('ERR_STANDIN_CONTRACT', message)
}

/** Such as `"tags[0].name"`. */
function fieldName(root: string, path: Violation['path']): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
  return JSON.stringify((root + steps.join('')).replace(/^\./, ''))
}
