import { canonical, type JsonObject } from '../json.ts'
import type { Evaluation, Evaluator } from './evaluation.ts'
import { declarationsOf, isWithheld, partsOf } from './parts.ts'
import { countProblem } from './scalar-rules.ts'
import type { Schema } from './schema.ts'

/** `trail` ends with the schema, after those that led to it for this same value. */
export function checkObject(
  evaluator: Evaluator,
  trail: readonly Schema[],
  value: JsonObject,
  result: Evaluation,
): void {
  const schema = trail.at(-1)!
  const names = Object.keys(value)
  const { direction } = evaluator

  for (const name of schema.required ?? []) {
    // One part of an `allOf` may require what another marks as read-only.
    if (Object.hasOwn(value, name) || isWithheld(trail.flatMap(partsOf), name, direction)) continue
    result.report('is required', name)
  }
  for (const name of names) {
    const declarations = declarationsOf(schema, name)
    const fallback = result.covered.has(name) ? undefined : schema.unevaluatedProperties
    const other = schema.additionalProperties ?? fallback
    for (const declared of declarations.length > 0 || !other ? declarations : [other]) {
      result.nest(name, evaluator.evaluate(declared, value[name]))
    }
    // The reverse is no fault: apps often send back a whole item that they were given.
    if (direction === 'response' && isWithheld([schema], name, direction)) {
      result.report('is write-only, and must not be sent', name)
    }
    if (schema.propertyNames) {
      const [violation] = evaluator.evaluate(schema.propertyNames, name).violations
      if (violation) result.report(`has a name that ${violation.problem}`, name)
    }
    for (const needed of schema.dependentRequired?.get(name) ?? []) {
      if (!Object.hasOwn(value, needed)) result.report(`is required with "${name}"`, needed)
    }
  }
  result.report(countProblem(names.length, schema.minProperties, schema.maxProperties, 'member'))
}

export function checkArray(
  evaluator: Evaluator,
  schema: Schema,
  value: readonly unknown[],
  result: Evaluation,
): void {
  const { contains, minContains = 1, maxContains } = schema
  if (contains) {
    const found = [...value.keys()].filter((at) => evaluator.evaluate(contains, value[at]).isValid)
    for (const index of found) result.covered.add(index)
    result.report(countProblem(found.length, minContains, maxContains, 'matching item'))
  }
  for (const [index, item] of value.entries()) {
    const fallback = result.covered.has(index) ? undefined : schema.unevaluatedItems
    const declared = schema.prefixItems?.[index] ?? schema.items ?? fallback
    if (declared) result.nest(index, evaluator.evaluate(declared, item))
  }
  result.report(countProblem(value.length, schema.minItems, schema.maxItems, 'item'))
  if (schema.uniqueItems && new Set(value.map(canonical)).size < value.length) {
    result.report('must not have the same item twice')
  }
}
