import { isRecord } from '../../../core/base/json.ts'
import {
  allowedTypes,
  fieldSchemas,
  isRequired,
  itemSchemas,
  mapSchemas,
  ownFields,
  takesAnyField,
  typeOfValue,
  type ValueType,
} from './schema-facts.ts'
import type { Schema } from '../../../sources/openapi/schema/schema.ts'

/** What one side has at one place in a body: the values that it sent, and the schemas that it keeps to. */
export class Shape {
  readonly values: readonly unknown[]
  /** A value may fit any one of them. */
  readonly schemas: readonly Schema[]
  readonly objects: ReadonlyArray<Record<string, unknown>>

  constructor(values: readonly unknown[], schemas: readonly Schema[] = []) {
    this.values = values
    this.schemas = schemas
    this.objects = values.filter(isRecord)
  }

  /** Whether all that is known comes from a document, which lists every field and is no mere sample. */
  get isDocumented(): boolean {
    return this.values.length === 0 && this.schemas.length > 0
  }

  /** Null is left out, since any field may be null in one answer and have a value in the next. */
  get sentTypes(): ValueType[] {
    return [...new Set(this.values.filter((it) => it !== null).map(typeOfValue))]
  }

  /** Empty if the schemas leave it open. */
  get allowedTypes(): ValueType[] {
    return allowedTypes(this.schemas)
  }

  get names(): string[] {
    if (this.isDocumented) return ownFields(this.schemas)
    return [...new Set(this.objects.flatMap(Object.keys))]
  }

  get takesAnyField(): boolean {
    return this.schemas.some(takesAnyField)
  }

  /** Whether its schemas describe a map, with one schema for all values and no field by name. */
  get isDeclaredMap(): boolean {
    return mapSchemas(this.schemas).length > 0 && ownFields(this.schemas).length === 0
  }

  get items(): Shape {
    return new Shape(this.values.filter(Array.isArray).flat(), itemSchemas(this.schemas))
  }

  field(name: string): Shape {
    const values = this.objects.filter((it) => Object.hasOwn(it, name)).map((it) => it[name])
    return new Shape(values, fieldSchemas(this.schemas, name))
  }

  /** The values under some keys of a map, as one. */
  entries(names: readonly string[]): Shape {
    const keys = new Set(names)
    const values = this.objects.flatMap(Object.entries).filter(([name]) => keys.has(name))
    return new Shape(
      values.map(([, value]) => value),
      mapSchemas(this.schemas),
    )
  }

  /** Only the objects of one GraphQL type. */
  ofTypename(typename: unknown): Shape {
    return new Shape(
      this.objects.filter((it) => it.__typename === typename),
      this.schemas,
    )
  }

  /** Whether this side itself shows that a field may be absent. */
  isOptional(name: string): boolean {
    if (this.objects.some((it) => !Object.hasOwn(it, name))) return true
    return this.schemas.some((schema) => !isRequired(schema, name))
  }
}
