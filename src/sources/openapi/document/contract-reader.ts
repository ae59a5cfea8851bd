import { asObject, asString, isObject, own } from '../json.ts'
import { lazy } from '../lazy.ts'
import type { Content, Contract, Parameter, RequestBody, ResponseSpec } from '../operation.ts'
import { SchemaReader } from '../schema/schema-reader.ts'
import { child, children, type Located, type OpenApiDocument } from './document.ts'
import { examplesOf } from './examples.ts'
import { securityOf } from './security.ts'

const LOCATIONS = /^(path|query|querystring|header|cookie)$/
/** OpenAPI describes these elsewhere, and says to ignore them as parameters. */
const RESERVED_HEADERS = /^(accept|content-type|authorization)$/i

/** Reads what an operation of OpenAPI 3 takes and gives. */
export class ContractReader {
  protected readonly document: OpenApiDocument
  protected readonly schemas: SchemaReader

  constructor(document: OpenApiDocument) {
    this.document = document
    this.schemas = new SchemaReader(document)
  }

  read(operation: Located, pathItem: Located): Contract {
    // The operation's own come last, to replace those of its path.
    const declared = new Map<string, Located>()
    for (const holder of [pathItem, operation]) {
      for (const [, written] of children(child(holder, 'parameters'))) {
        const parameter = this.document.resolve(written)
        const { name, in: location } = asObject(parameter.value)
        if (name !== undefined) declared.set(`${location} ${name}`, parameter)
      }
    }
    const parameters = [...declared.values()].flatMap((parameter) => {
      const { name, in: location } = asObject(parameter.value)
      const isReserved = location === 'header' && RESERVED_HEADERS.test(String(name))
      if (isReserved || !LOCATIONS.test(String(location))) return []
      return this.parameter(parameter, String(name), location as Parameter['in'])
    })
    const body = this.body(operation, [...declared.values()])
    const security = securityOf(this.document, operation)
    return { parameters, body, responses: this.#responses(operation), security }
  }

  protected parameter(at: Located, name: string, location: Parameter['in']): Parameter {
    const raw = asObject(at.value)
    const [content] = this.#contents(at)
    const usual = location === 'path' || location === 'header' ? 'simple' : 'form'
    const style = content?.mediaType.includes('json') ? 'json' : (asString(raw.style) ?? usual)
    return {
      name,
      in: location,
      required: raw.required === true || location === 'path',
      schema: content?.schema ?? this.schemas.optional(child(at, 'schema')),
      style,
      explode: typeof raw.explode === 'boolean' ? raw.explode : /^(form|cookie)$/.test(style),
      allowsEmpty: raw.allowEmptyValue === true,
      examples: content?.examples ?? examplesOf(this.document, at),
    }
  }

  protected body(operation: Located, _parameters: readonly Located[]): RequestBody | undefined {
    const body = this.document.resolve(child(operation, 'requestBody'))
    const contents = this.#contents(body)
    if (contents.length === 0) return undefined
    return { required: own(body.value, 'required') === true, contents }
  }

  protected responseContents(response: Located, _operation: Located): Content[] {
    return this.#contents(response)
  }

  #contents(holder: Located): Content[] {
    return children(child(holder, 'content')).map(([mediaType, written]) => {
      const content = this.document.resolve(written)
      return {
        mediaType,
        schema: this.schemas.optional(child(content, 'schema')),
        itemSchema: this.schemas.optional(child(content, 'itemSchema')),
        examples: examplesOf(this.document, content),
      }
    })
  }

  #responses(operation: Located): ResponseSpec[] {
    const responses = children(this.document.resolve(child(operation, 'responses')))
      .filter(([status]) => /^([2-5](\d\d|xx)|default)$/i.test(status.trim()))
      .map(([status, written]) => {
        const spec = status.trim().toUpperCase().replace('DEFAULT', 'default')
        return this.#response(spec, written, operation)
      })
    // OpenAPI 3.1 lets an operation leave them out.
    if (responses.length === 0) return [{ status: 'default', headers: [], contents: [] }]
    return responses.sort((a, b) => (rankOf(a.status) < rankOf(b.status) ? -1 : 1))
  }

  /** Each is read when it is served, so that a broken 500 leaves the 200 in use. */
  #response(status: string, written: Located, operation: Located): ResponseSpec {
    const response = lazy(() => this.document.resolve(written))
    const contents = lazy(() => this.responseContents(response(), operation))
    const headers = lazy(() =>
      children(child(response(), 'headers'))
        .filter(([, header]) => isObject(header.value))
        .map(([name, header]) => this.parameter(this.document.resolve(header), name, 'header')),
    )
    return {
      status,
      get contents() {
        return contents()
      },
      get headers() {
        return headers()
      },
    }
  }
}

/** Successes, then redirects, then `default`, then errors. */
function rankOf(status: string): string {
  return status === 'default' ? '3Z' : status
}
