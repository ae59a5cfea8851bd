import {
  getNamedType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql'
import * as outcomes from '../../sample-data/outcomes.ts'
import { wordsOf } from '../../sample-data/scalars.ts'
import type { Hints } from './hints.ts'

type Field = GraphQLField<unknown, unknown>

interface Result {
  readonly type: GraphQLObjectType
  readonly hints: Hints
  readonly mutation?: string | undefined
}

export const PROBLEMS: RegExp = /^(\w*[a-z]Errors|(\w+_)?errors?|problems)$/
const PAYLOAD_NAME = /(payload|response|result|success|edge)$/i
const FAILURE_TYPE = /error|exception|failure|problem/i
/** For a field that says what went wrong, and that may not be null. */
const BLANKS: Readonly<Record<string, unknown>> = { Boolean: false, Int: 0, String: '' }

/** The mutation that a field is. Some schemas group theirs, as in `mutation { tea { create } }`. */
export function mutationAt(owner: Result, field: Field, schema: GraphQLSchema): string | undefined {
  const isGroup =
    owner.mutation !== undefined && field.args.length > 0 && !owner.type.getFields().id
  return owner.type === schema.getMutationType() || isGroup ? field.name : undefined
}

/** Whether an object only stands for what it holds, so that arguments speak of that. */
export function isPayload({ type, hints, mutation }: Result): boolean {
  if (PAYLOAD_NAME.test(type.name)) return true
  const fields = type.getFields()
  if (mutation === undefined || fields.id) return false
  const all = Object.values(fields)
  if (fields.clientMutationId || all.some(({ name }) => PROBLEMS.test(name))) return true
  // One that has the input's fields itself is the thing that was made.
  return !all.some((it) => isLeafType(getNamedType(it.type)) && hints.get(it.name) !== undefined)
}

/** What a field must hold for its object to look like a success, if it has a part in that. */
export function successOf(owner: Result, field: Field): { value: unknown } | undefined {
  const { type, hints, mutation } = owner
  const isResult = mutation !== undefined || PAYLOAD_NAME.test(type.name)
  const bare = getNullableType(field.type)
  if (isResult && PROBLEMS.test(field.name))
    return { value: isListType(bare) ? [] : blankOf(field) }
  if (!isLeafType(bare) || FAILURE_TYPE.test(type.name)) return undefined
  if (hints.about(type.name, field.name) !== undefined) return undefined

  const words = wordsOf(field.name)
  if (outcomes.FAILURE_FIELD.test(words)) return { value: blankOf(field) }
  if (!isResult) return undefined
  const isDeletion = /delete|remove|destroy/i.test(mutation ?? type.name)
  if (outcomes.SUCCESS_FLAG.test(words) || (isDeletion && outcomes.DELETION_FLAG.test(words))) {
    return { value: true }
  }
  if (!isEnumType(bare) || !outcomes.STATUS_FIELD.test(words)) return undefined
  const statuses = bare.getValues().map(({ name }) => name)
  if (!statuses.some(outcomes.isFailureStatus)) return undefined
  return { value: outcomes.successStatuses(statuses)[0] }
}

function blankOf({ type }: Field): unknown {
  const { name } = getNamedType(type)
  return (isNonNullType(type) || name === 'Boolean') && Object.hasOwn(BLANKS, name)
    ? BLANKS[name]
    : null
}
