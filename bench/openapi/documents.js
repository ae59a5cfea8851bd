import { readFileSync } from 'node:fs'
import { parse } from 'yaml'

export const ORIGIN = 'https://bench.test'

/** An OpenAPI 3 document in one file, moved to a host that does not exist. */
export function readDocument(file) {
  const text = readFileSync(file, 'utf8')
  const document = /^\s*\{/.test(text) ? JSON.parse(text) : parse(text)
  if (!document.openapi) throw new Error(`${file} is not an OpenAPI 3 document.`)
  for (const item of Object.values(document.paths)) {
    for (const holder of [item, ...Object.values(item)]) delete holder.servers
  }
  return { ...document, servers: [{ url: ORIGIN }] }
}

/** About 300 operations on 100 types that refer to each other. */
export function generateDocument() {
  const [paths, schemas] = [{}, {}]
  const description = 'What a published document says about a field, at its usual length. '.repeat(
    4,
  )
  const ref = (index) => ({ $ref: `#/components/schemas/Thing${index}` })
  const content = (schema) => ({ description, content: { 'application/json': { schema } } })
  for (let index = 0; index < 100; index++) {
    const fields = Array.from({ length: 35 }, (_, field) => [
      `field${field}`,
      { type: ['string', 'integer', 'boolean'][field % 3], description },
    ])
    const related = index < 50 ? { owner: ref(50 + index) } : {}
    schemas[`Thing${index}`] = {
      type: 'object',
      properties: { ...Object.fromEntries(fields), ...related },
    }
    const one = { responses: { 200: content(ref(index)) } }
    const id = { name: 'id', in: 'path', required: true, schema: { type: 'string' } }
    paths[`/things${index}`] = {
      get: { responses: { 200: content({ type: 'array', items: ref(index) }) } },
      post: { requestBody: content(ref(index)), ...one },
    }
    paths[`/things${index}/{id}`] = { get: { parameters: [id], ...one } }
  }
  const info = { title: 'Generated', version: '1' }
  return { openapi: '3.0.3', info, servers: [{ url: ORIGIN }], paths, components: { schemas } }
}

/** With copies of every path and component, which refer to each other as the originals do. */
export function enlarge(document, times) {
  const larger = structuredClone(document)
  for (let copy = 1; copy < times; copy++) {
    const text = JSON.stringify(document)
      .replace(/"(#\/components\/\w+\/)/g, `"$1Copy${copy}`)
      .replace(/"operationId":"/g, `$&copy${copy}`)
    const { paths, components = {} } = JSON.parse(text)
    for (const [path, item] of Object.entries(paths)) larger.paths[`/copy${copy}${path}`] = item
    for (const [kind, members] of Object.entries(components)) {
      for (const [name, it] of Object.entries(members))
        larger.components[kind][`Copy${copy}${name}`] = it
    }
  }
  return larger
}

/** The first GET that gives JSON and needs no parameter. */
export function simplePathIn({ paths }) {
  const isSimple = ([path, { get }]) =>
    get?.responses?.[200]?.content?.['application/json'] &&
    !/[{#?]/.test(path) &&
    !get.parameters?.some((parameter) => parameter.required || parameter.$ref)
  const [path] = Object.entries(paths).find(isSimple) ?? []
  if (!path) throw new Error('The document has no GET that gives JSON without a parameter.')
  return path
}
