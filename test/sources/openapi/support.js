import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { startMocking } from '../../support/mocking.js'
import { fromOpenApi } from '../../support/openapi.js'
import { scratchFolder } from '../../support/scratch-folder.js'

export const SHELTER = fileURLToPath(new URL('shelter.yaml', import.meta.url))

export const documentOf = (paths, schemas = {}, openapi = '3.1.0') => ({
  openapi,
  info: { title: 'Test', version: '1' },
  servers: [{ url: 'https://api.test' }],
  paths,
  components: { schemas },
})

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
export const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } })
export const giving = (schema, more) => ({ responses: { 200: content(schema) }, ...more })
/** An operation whose body is its own name. */
export const named = (operationId, more) => giving({ const: operationId }, { operationId, ...more })

/** Listens with a document's handlers until the test ends. */
export async function serve(t, source, options) {
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  const api = await fromOpenApi(source, options)
  return { api, server: startMocking(t, api.handlers), warnings }
}

/** Takes `'POST /pets'`. A body that is a plain object or an array is sent as JSON. */
export async function call(line, { body, headers } = {}) {
  const [method, path] = line.split(' ')
  const isJson = Array.isArray(body) || body?.constructor === Object
  const response = await fetch(path.startsWith('/') ? `https://api.test${path}` : path, {
    method,
    headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
    body: isJson ? JSON.stringify(body) : body,
  })
  const type = response.headers.get('content-type')
  const text = await response.text()
  const parsed = /[/+]json$/.test(type) && text ? JSON.parse(text) : text
  return { status: response.status, type, headers: response.headers, body: parsed }
}

export const bodyOf = async (line, init) => (await call(line, init)).body

/** Writes files into a folder that lasts until the test ends. Objects are written as JSON. */
export function folderWith(t, files) {
  const folder = scratchFolder(t)
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    const isWritten = typeof data === 'string' || Buffer.isBuffer(data)
    writeFileSync(join(folder, name), isWritten ? data : JSON.stringify(data))
  }
  return folder
}
