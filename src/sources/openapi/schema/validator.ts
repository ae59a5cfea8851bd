import { isObject, own } from '../json.ts'
import { checkArray, checkObject } from './container-rules.ts'
import { Evaluation, type Evaluator } from './evaluation.ts'
import { checkComposition, partsOf, propertyNamesOf } from './parts.ts'
import { kindProblem, numberProblem, stringProblem } from './scalar-rules.ts'
import type { Direction, Schema } from './schema.ts'

/**
 * What we send is held to the `letter` of a schema, so that any validator will take it. What we
 * are given is held to its author's `intent`, so that a sound request is never refused.
 */
export type Reading = 'letter' | 'intent'

/** A value, and what each schema that has been applied to it found. */
interface Subject {
  readonly value: unknown
  readonly results: Map<Schema, Evaluation>
}

/**
 * Holds values to schemas. General validators know nothing of `readOnly`, `nullable` and
 * discriminators, or need `eval`. It remembers its results, so a value must not change after.
 */
export class Validator implements Evaluator {
  readonly direction: Direction
  readonly #isLiteral: boolean
  /** Without it, alternatives within alternatives would take exponential time. */
  readonly #known = new WeakMap<object, Map<Schema, Evaluation>>()

  constructor(direction: Direction, reading: Reading) {
    this.direction = direction
    this.#isLiteral = reading === 'letter'
  }

  accepts(schema: Schema, value: unknown): boolean {
    return this.evaluate(schema, value).isValid
  }

  evaluate(schema: Schema, value: unknown): Evaluation {
    const afresh = (): Evaluation => this.#apply(schema, { value, results: new Map() }, [])
    if (typeof value !== 'object' || value === null) return afresh()
    const known = this.#known.get(value) ?? new Map<Schema, Evaluation>()
    this.#known.set(value, known)
    if (!known.has(schema)) known.set(schema, afresh())
    return known.get(schema)!
  }

  /** `outer` are the schemas that led here for this same value. */
  #apply(schema: Schema, subject: Subject, outer: readonly Schema[]): Evaluation {
    const { value, results } = subject
    // A subtype extends the parent that lists it, so a schema can lead back to itself.
    if (outer.includes(schema)) return new Evaluation()
    if (results.has(schema)) return results.get(schema)!
    checkComposition(schema, outer.length)
    const result = new Evaluation()
    results.set(schema, result)
    if (value === null && schema.nullable && !this.#isLiteral) return result
    result.report(kindProblem(schema, value))
    if (!result.isValid) return result

    const trail = [...outer, schema]
    this.#applyOthers(schema, subject, trail, result)
    if (typeof value === 'number') result.report(numberProblem(schema, value, this.#isLiteral))
    else if (typeof value === 'string') result.report(stringProblem(schema, value))
    else if (Array.isArray(value)) checkArray(this, schema, value, result)
    else if (isObject(value)) checkObject(this, trail, value, result)
    return result
  }

  #applyOthers(schema: Schema, subject: Subject, trail: Schema[], result: Evaluation): void {
    const { value } = subject
    const apply = (other: Schema): Evaluation => this.#apply(other, subject, trail)
    if (schema.ref) result.merge(apply(schema.ref()))
    for (const part of schema.allOf ?? []) result.merge(apply(part))
    if (schema.not && apply(schema.not).isValid) result.report('fits a schema that it must not')
    if (schema.if) {
      const condition = apply(schema.if)
      const consequence = condition.isValid ? schema.then : schema.else
      if (condition.isValid) result.merge(condition)
      if (consequence) result.merge(apply(consequence))
    }
    for (const [name, dependent] of schema.dependentSchemas ?? []) {
      if (isObject(value) && Object.hasOwn(value, name)) result.merge(apply(dependent))
    }

    const variant = this.#isLiteral ? undefined : namedVariant(schema, value)
    if (variant) return result.merge(apply(variant))
    for (const branches of [schema.anyOf, schema.oneOf]) {
      if (!branches) continue
      const outcomes = branches.map(apply)
      const fitting = outcomes.filter((outcome) => outcome.isValid)
      for (const outcome of fitting.length > 0 ? fitting : [nearest(outcomes)])
        result.merge(outcome)
      if (branches !== schema.oneOf || fitting.length < 2) continue
      // Authors write `oneOf` for alternatives that overlap. One that describes all of it settles it.
      const isMeant = (branch: Schema, index: number): boolean =>
        outcomes[index]!.isValid && describesAll(branch, value)
      if (this.#isLiteral || !branches.some(isMeant)) {
        result.report(`must fit exactly one alternative, but fits ${fitting.length}`)
      }
    }
  }
}

function namedVariant({ discriminator }: Schema, value: unknown): Schema | undefined {
  const tag = discriminator && own(value, discriminator.property)
  return typeof tag === 'string' ? discriminator!.variants().get(tag) : undefined
}

function describesAll(schema: Schema, value: unknown): boolean {
  if (!isObject(value)) return true
  const declared = propertyNamesOf(partsOf(schema))
  return Object.keys(value).every((name) => declared.includes(name))
}

/** The alternative that was most likely meant, whose faults are the ones worth reading. */
function nearest(outcomes: readonly Evaluation[]): Evaluation {
  const distanceOf = ({ violations, covered }: Evaluation): number =>
    violations.reduce((sum, { path, problem }) => {
      const isWrongTag = path.length === 1 && problem.startsWith('must be "')
      return sum + (path.length === 0 ? 1000 : isWrongTag ? 100 : 1)
    }, -covered.size)
  return outcomes.reduce((best, next) => (distanceOf(next) < distanceOf(best) ? next : best))
}
