import { writtenBodies } from '../answers/written-bodies.ts'
import { isObject } from '../json.ts'
import { memoize } from '../lazy.ts'
import type { Content } from '../operation.ts'
import { allOf, anyItemSchema, declaredNames, mayBe, possiblePartsOf } from '../schema/parts.ts'
import { typeOf, type JsonType, type Schema } from '../schema/schema.ts'
import { concreteType, kindOf } from '../wire/media-types.ts'

/**
 * Many documents describe a JSON body by an example alone, or beside a bare `type: object`. Items
 * and their ids are found by schema, so for such a body the example's shape is used as the schema.
 */
export const schemaOrExampleShape: (content: Content) => Schema | undefined =
  /* @__PURE__ */ memoize((content) => {
    const { schema } = content
    if (kindOf(concreteType(content)) !== 'json' || (schema && describesMembers(schema))) {
      return schema
    }
    const example = [...writtenBodies(content)].find(({ violation }) => !violation)
    if (typeof example?.value !== 'object' || example.value === null) return schema
    const shape = shapeOf([example.value], example.pointer)
    return schema ? allOf([schema, shape]) : shape
  })

function describesMembers(schema: Schema): boolean {
  const member = mayBe(schema, 'array') ? anyItemSchema(schema) : schema
  const isMap = ({ additionalProperties, patternProperties }: Schema): boolean =>
    patternProperties !== undefined ||
    Boolean(additionalProperties?.types ?? additionalProperties?.ref)
  return declaredNames(member).length > 0 || possiblePartsOf(member).some(isMap)
}

/** An example cannot show that a value is required or never null, so the shape asks for neither. */
function shapeOf(values: readonly unknown[], pointer: string): Schema {
  const known = values.filter((value) => value !== null && value !== undefined)
  if (known.length === 0) return { pointer, examples: [null] }
  const types = known.map(typeOf).map((type): JsonType => (type === 'integer' ? 'number' : type))
  const shape: Schema = { pointer, types: [...new Set(types), 'null'], examples: [known[0]] }
  const [objects, lists] = [known.filter(isObject), known.filter(Array.isArray)]
  if (lists.length > 0) shape.items = shapeOf(lists.flat(), pointer)
  if (objects.length > 0) {
    const members = new Map<string, unknown[]>()
    for (const [name, member] of objects.flatMap(Object.entries)) {
      if (!members.has(name)) members.set(name, [])
      members.get(name)!.push(member)
    }
    shape.properties = new Map([...members].map(([name, all]) => [name, shapeOf(all, pointer)]))
  }
  return shape
}
