// `execute()` cannot judge a result: it turns "7" into an Int and 7 into a String, and it cannot
// tell a union's member without `__typename`.
import {
  isAbstractType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
  valueFromASTUntyped,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
} from 'graphql'
import { isRecord } from '../../core/base/json.ts'

/** An operation that is valid for its schema. */
export interface CheckedOperation {
  readonly schema: GraphQLSchema
  readonly document: DocumentNode
  readonly definition: OperationDefinitionNode
  readonly root: GraphQLObjectType
  readonly variables: Record<string, unknown>
}

/** The fields that are asked of one type, by their keys in the result. */
type Asked = Map<string, FieldNode[]>

const isText = (value: unknown): boolean => typeof value === 'string'

/** A custom scalar may be any JSON. An ID is always sent as a string. */
const SCALARS: Readonly<Record<string, (value: unknown) => boolean>> = {
  String: isText,
  ID: isText,
  Int: (value) => typeof value === 'number' && value === (value | 0),
  Float: (value) => typeof value === 'number',
  Boolean: (value) => typeof value === 'boolean',
}

/** How a response's body differs from any that a server with the schema could send. */
export function resultFaults(operation: CheckedOperation, body: unknown): string[] {
  if (!isRecord(body)) return ['The body must be a JSON object, with "data" or "errors".']
  const { data = null, errors = [] } = body
  const isError = (it: unknown): boolean => isRecord(it) && isText(it.message)
  if (errors !== null && !(Array.isArray(errors) && errors.every(isError))) {
    return ['"errors" must be a list of objects, each with a "message".']
  }
  if (data === null) return errors?.length ? [] : ['The body must have "data" or "errors".']
  const { root, definition } = operation
  return [
    ...new Set(valueFaults(operation, root, definition.selectionSet.selections, data, 'data')),
  ]
}

function valueFaults(
  operation: CheckedOperation,
  declared: GraphQLOutputType,
  selections: readonly SelectionNode[],
  value: unknown,
  path: string,
): string[] {
  const misfit = (): string[] => [`"${path}" must be of type ${declared}, but is ${kindOf(value)}.`]
  if (value === null) return isNonNullType(declared) ? misfit() : []
  const type = isNonNullType(declared) ? declared.ofType : declared
  if (isListType(type)) {
    if (!Array.isArray(value)) return misfit()
    return value.flatMap((item) =>
      valueFaults(operation, type.ofType, selections, item, `${path}[]`),
    )
  }
  if (isLeafType(type)) {
    if (fits(type, value)) return []
    return isEnumType(type) && isText(value)
      ? [`"${path}" is not a value of the enum ${type}.`]
      : misfit()
  }
  return isRecord(value) ? compositeFaults(operation, type, selections, value, path) : misfit()
}

function fits(type: GraphQLLeafType, value: unknown): boolean {
  if (isEnumType(type)) return type.getValues().some(({ name }) => name === value)
  return Object.hasOwn(SCALARS, type.name) ? SCALARS[type.name]!(value) : true
}

/** Without `__typename`, a value may be any member of a union. The nearest one's faults are given. */
function compositeFaults(
  operation: CheckedOperation,
  type: GraphQLCompositeType,
  selections: readonly SelectionNode[],
  value: Record<string, unknown>,
  path: string,
): string[] {
  const possible = isAbstractType(type) ? operation.schema.getPossibleTypes(type) : [type]
  const { __typename: typename } = value
  const members = possible.filter(({ name }) => typename === undefined || name === typename)
  if (members.length === 0)
    return [`"${path}.__typename" does not name a possible type of ${type}.`]
  let nearest: string[] | undefined
  for (const member of members) {
    const asked = collectFields(operation, member, selections, new Map())
    const faults = objectFaults(operation, member, asked, value, path)
    if (!nearest || faults.length < nearest.length) nearest = faults
    if (faults.length === 0) break
  }
  return nearest!
}

function objectFaults(
  operation: CheckedOperation,
  type: GraphQLObjectType,
  asked: Asked,
  value: Record<string, unknown>,
  path: string,
): string[] {
  const fields = type.getFields()
  const faults = [...asked].flatMap(([key, nodes]) => {
    if (!Object.hasOwn(value, key)) return [`"${path}.${key}" was asked for, and is missing.`]
    // `__typename` and the fields of introspection are not among a type's own.
    const field = fields[nodes[0]!.name.value]
    const selections = nodes.flatMap((node) => node.selectionSet?.selections ?? [])
    return field ? valueFaults(operation, field.type, selections, value[key], `${path}.${key}`) : []
  })
  // A fixture may have more than one operation asks for, but nothing that the type lacks.
  const unknown = Object.keys(value).filter(
    (key) => !asked.has(key) && key !== '__typename' && !fields[key],
  )
  return [...faults, ...unknown.map((key) => `"${path}.${key}" is not a field of ${type}.`)]
}

function collectFields(
  operation: CheckedOperation,
  type: GraphQLObjectType,
  selections: readonly SelectionNode[],
  asked: Asked,
  spread: Set<string> = new Set(),
): Asked {
  const { schema, document } = operation
  for (const node of selections) {
    if (node.directives?.some((directive) => excuses(operation, directive))) continue
    if (node.kind === 'Field') {
      const key = (node.alias ?? node.name).value
      asked.set(key, [...(asked.get(key) ?? []), node])
      continue
    }
    const name = node.kind === 'FragmentSpread' ? node.name.value : undefined
    if (name && spread.has(name)) continue
    if (name) spread.add(name)
    const fragment = name
      ? document.definitions.find(
          (it) => it.kind === 'FragmentDefinition' && it.name.value === name,
        )
      : node
    if (fragment?.kind !== 'FragmentDefinition' && fragment?.kind !== 'InlineFragment') continue
    const on = fragment.typeCondition ? schema.getType(fragment.typeCondition.name.value) : type
    if (on === type || (isAbstractType(on) && schema.isSubType(on, type))) {
      collectFields(operation, type, fragment.selectionSet.selections, asked, spread)
    }
  }
  return asked
}

/** Whether a directive lets the result do without a selection. */
function excuses({ definition, variables }: CheckedOperation, directive: DirectiveNode): boolean {
  const { value: name } = directive.name
  const given = directive.arguments?.find((argument) => argument.name.value === 'if')?.value
  const variable = given?.kind === 'Variable' ? given.name.value : undefined
  const declared = definition.variableDefinitions?.find((it) => it.variable.name.value === variable)
  const written = variable ? declared?.defaultValue : given
  const condition = (variable && variables[variable]) ?? (written && valueFromASTUntyped(written))
  if (name === 'skip') return condition === true
  if (name === 'include') return condition === false
  return name === 'defer' && condition !== false
}

function kindOf(value: unknown): string {
  if (value === null) return 'null'
  if (Array.isArray(value)) return 'a list'
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}
