import { asArray, asObject, own } from '../json.ts'
import type { Content, Parameter, RequestBody } from '../operation.ts'
import { ContractReader } from './contract-reader.ts'
import { child, type Located } from './document.ts'
import { exampleValue } from './examples.ts'

const FORMS = ['application/x-www-form-urlencoded', 'multipart/form-data']
const STYLES = { ssv: 'spaceDelimited', tsv: 'tabDelimited', pipes: 'pipeDelimited' }

/** Reads an operation of Swagger 2.0, where it differs from OpenAPI 3. */
export class SwaggerReader extends ContractReader {
  protected override parameter(at: Located, name: string, location: Parameter['in']): Parameter {
    const common = super.parameter(at, name, location)
    const { collectionFormat } = asObject(at.value)
    return {
      ...common,
      // The parameter is its own schema.
      schema: common.schema ?? this.schemas.read(at),
      style: String(own(STYLES, String(collectionFormat)) ?? common.style),
      explode: collectionFormat === 'multi',
    }
  }

  protected override body(
    operation: Located,
    parameters: readonly Located[],
  ): RequestBody | undefined {
    const located = (location: string): Located[] =>
      parameters.filter(({ value }) => own(value, 'in') === location)
    const isRequired = ({ value }: Located): boolean => own(value, 'required') === true
    const nameOf = ({ value }: Located): string => String(own(value, 'name'))
    const consumes = this.#mediaTypes(operation, 'consumes')
    const plain = { itemSchema: undefined, examples: [] }

    const [body] = located('body')
    if (body) {
      const schema = this.schemas.optional(child(body, 'schema'))
      const mediaTypes = consumes.length > 0 ? consumes : ['application/json', '*/*']
      const contents = mediaTypes.map((mediaType) => ({ ...plain, mediaType, schema }))
      return { required: isRequired(body), contents }
    }

    const fields = located('formData')
    if (fields.length === 0) return undefined
    const schema = {
      pointer: child(operation, 'parameters').pointer,
      types: ['object' as const],
      properties: new Map(fields.map((field) => [nameOf(field), this.schemas.read(field)])),
      required: fields.filter(isRequired).map(nameOf),
    }
    const forms = consumes.filter((type) => FORMS.some((form) => type.startsWith(form)))
    return {
      required: fields.some(isRequired),
      contents: (forms.length > 0 ? forms : FORMS).map((mediaType) => ({
        ...plain,
        mediaType,
        schema,
      })),
    }
  }

  protected override responseContents(response: Located, operation: Located): Content[] {
    const schema = this.schemas.optional(child(response, 'schema'))
    const examples = asObject(own(response.value, 'examples'))
    const produces = this.#mediaTypes(operation, 'produces')
    const usual = schema?.format === 'binary' ? 'application/octet-stream' : 'application/json'
    const illustrated = Object.keys(examples).filter((key) => key.includes('/'))
    const mediaTypes = schema ? (produces.length > 0 ? produces : [usual]) : illustrated
    return mediaTypes.map((mediaType) => {
      const written = own(examples, mediaType) ?? own(examples, mediaType.split(';')[0]!)
      const value = exampleValue(this.document, written)
      const { pointer } = child(response, 'examples')
      const named = value === undefined ? [] : [{ name: undefined, value, pointer }]
      return { mediaType, schema, itemSchema: undefined, examples: named }
    })
  }

  #mediaTypes(operation: Located, key: 'consumes' | 'produces'): string[] {
    return asArray(own(operation.value, key) ?? this.document.root[key]).map(String)
  }
}
