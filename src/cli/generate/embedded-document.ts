import { BUNDLE_KEY, type OpenApiDocument } from '../../sources/openapi/document/document.ts'
import { serversOf } from '../../sources/openapi/document/servers.ts'
import { isObject, own } from '../../sources/openapi/json.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { singleQuoted } from './syntax.ts'

/** How many levels below each key are broken into lines, so that a path or a schema has its own. */
const LINE_DEPTHS = new Map([
  ['paths', 1],
  ['definitions', 1],
  ['components', 2],
  [BUNDLE_KEY, 2],
])

/**
 * The document as an expression. It is JSON in strings, which a compiler does not have to check,
 * and in which `__proto__` is only a key.
 */
export function embeddedDocument(
  document: OpenApiDocument,
  operations: readonly Operation[],
): string {
  if (document.url) pinServers(document, operations)
  const lines = linesOf(document.root, (key) => LINE_DEPTHS.get(key) ?? 0)
  return `[\n${lines.map((line) => `  ${singleQuoted(line)},\n`).join('')}].join('')`
}

function linesOf(object: object, depthBelow: (key: string) => number): string[] {
  const members = Object.entries(object).flatMap(([key, value], position, all) => {
    const depth = depthBelow(key)
    const lines =
      depth > 0 && isObject(value) ? linesOf(value, () => depth - 1) : [JSON.stringify(value)]
    lines[0] = `${JSON.stringify(key)}:${lines[0]}`
    if (position < all.length - 1) lines[lines.length - 1] += ','
    return lines
  })
  return ['{', ...members, '}']
}

/** A relative server leans on the URL that the document came from, which the module will not know. */
function pinServers(document: OpenApiDocument, operations: readonly Operation[]): void {
  const { root } = document
  const usual = serversOf(document, [])
  if (document.version === '2.0') {
    const { host, protocol } = new URL(document.url!)
    if (!own(root, 'host')) Object.assign(root, { host, schemes: [protocol.slice(0, -1)] })
    return
  }
  root.servers = usual.map((url) => ({ url }))
  for (const { pointer, servers } of operations) {
    const written = document.find(`#${pointer.replaceAll('%', '%25')}`)?.value
    if (isObject(written) && String(servers) !== String(usual)) {
      written.servers = servers.map((url) => ({ url }))
    }
  }
}
