import type { DescMethod } from '@bufbuild/protobuf'
import { nearestName } from '../../core/base/option-check.ts'

/** `library.v1.Library/GetBook`, as in a call's path. */
export function nameOf(method: DescMethod): string {
  return `${method.parent.typeName}/${method.name}`
}

/** A sentence with the name that was probably meant, or else with all of them. */
export function suggest(unknown: string, names: readonly string[]): string {
  const nearest = nearestName(unknown.replaceAll('_', ''), names)
  return nearest ? `Did you mean "${nearest}"?` : `It has: ${names.join(', ') || 'none'}.`
}
