// The judge's own reading of a document. It shares no code with standin, on purpose.
import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { parse } from 'yaml'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'query']

export function readText(file) {
  const bytes = readFileSync(file)
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0]]
  return new TextDecoder(encoding).decode(bytes)
}

export class Spec {
  #files = new Map()

  constructor(file) {
    this.root = this.#load(pathToFileURL(file).href)
    this.isSwagger = 'swagger' in this.root
    this.isBefore31 = this.isSwagger || Number.parseFloat(this.root.openapi) < 3.1
  }

  /** Every `$ref` in what it gives is absolute. */
  #load(url) {
    if (!this.#files.has(url)) {
      const text = readText(new URL(url))
      const json = /^\s*\{/.test(text)
        ? text
        : JSON.stringify(parse(text, { merge: true, maxAliasCount: -1 }))
      const absolute = (key, value) =>
        key === '$ref' && typeof value === 'string' ? new URL(value, url).href : value
      this.#files.set(url, JSON.parse(json, absolute))
    }
    return this.#files.get(url)
  }

  lookUp(ref) {
    const [url, pointer = ''] = ref.split('#')
    const keys = decodeURIComponent(pointer).split('/').slice(1)
    const found = keys.reduce(
      (node, key) =>
        node?.[(key = key.replaceAll('~1', '/').replaceAll('~0', '~'))] ?? this.follow(node)?.[key],
      this.#load(url),
    )
    if (found === undefined) throw new Error(`The document's reference #${pointer} leads nowhere.`)
    return found
  }

  follow(node) {
    return typeof node?.$ref === 'string' ? this.follow(this.lookUp(node.$ref)) : node
  }

  *operations() {
    for (const [path, written] of Object.entries(this.root.paths ?? {})) {
      if (!path.startsWith('/')) continue
      const item = this.follow(written)
      for (const method of METHODS.filter((it) => item[it])) {
        const operation = this.follow(item[method])
        const parameters = () => {
          const all = [item, operation]
            .flatMap((it) => it.parameters ?? [])
            .map((it) => this.follow(it))
          return [...new Map(all.map((it) => [`${it.in} ${it.name}`, it])).values()]
        }
        yield { ...operation, path, method: method.toUpperCase(), parameters }
      }
    }
  }

  /** Pairs of a media type and its schema. */
  contentsOf(response, operation) {
    const { content = {}, schema } = this.follow(response) ?? {}
    if (!this.isSwagger)
      return Object.entries(content).map(([type, it]) => [type, this.follow(it)?.schema])
    const listed = operation.produces ?? this.root.produces ?? []
    const usual = schema?.type === 'file' ? 'application/octet-stream' : 'application/json'
    return schema ? (listed.length > 0 ? listed : [usual]).map((type) => [type, schema]) : []
  }
}
