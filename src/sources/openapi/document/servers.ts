import { asArray, asString, own } from '../json.ts'
import type { OpenApiDocument } from './document.ts'
import { resolveUrl } from './ref-scan.ts'

/** A server with a few variables of many values each would otherwise make thousands. */
const MAX_VARIANTS = 64

/** The URLs that an operation is served at. `holders` are it and its path item. */
export function serversOf(document: OpenApiDocument, holders: readonly unknown[]): string[] {
  const nearest = (key: string): unknown[] =>
    [...holders, document.root].map((it) => asArray(own(it, key))).find((it) => it.length > 0) ?? []
  const urls =
    document.version === '2.0'
      ? swaggerUrls(document, nearest('schemes'))
      : nearest('servers').flatMap(expand)
  return [...new Set((urls.length > 0 ? urls : ['/']).map((url) => tidy(url, document.url)))]
}

function swaggerUrls({ root }: OpenApiDocument, schemes: readonly unknown[]): string[] {
  const basePath = (asString(root.basePath) ?? '').replace(/^\/?/, '/')
  const host = asString(root.host)?.replace(/^\w+:\/\/|\/$/g, '')
  if (!host) return [basePath]
  const web = schemes.filter((scheme) => scheme === 'http' || scheme === 'https')
  return (web.length > 0 ? web : ['https', 'http']).map((it) => `${it}://${host}${basePath}`)
}

/** With the default of each variable, and then with the other values that it lists. */
function expand(server: unknown): string[] {
  const template = asString(own(server, 'url')) ?? '/'
  let urls = [template]
  for (const [placeholder, name] of template.matchAll(/\{([^{}]+)\}/g)) {
    const variable = own(own(server, 'variables'), name!)
    const values = [own(variable, 'default') ?? [], asArray(own(variable, 'enum'))].flat()
    if (values.length === 0) continue
    const filled = urls.flatMap((url) => values.map((it) => url.split(placeholder).join(`${it}`)))
    urls = [...new Set(filled)].slice(0, MAX_VARIANTS)
  }
  return urls
}

function tidy(written: string, documentUrl: string | undefined): string {
  let url = written.trim().replace(/[?#].*/, '')
  // By the letter it is a relative path, but nobody means that.
  if (/^(localhost|[\w-]+(\.[\w-]+)*\.[a-z]{2,}|[\d.]{7,})(:\d+)?(\/|$)/i.test(url))
    url = `//${url}`
  if (!/^([^/]*:)?\/\//.test(url)) {
    // A variable with no value, where the origin belongs, says nothing about the origin.
    url = url.replace(/^\{[^{}]*\}/, '')
    url = (documentUrl && resolveUrl(url || '/', documentUrl)?.href) || url.replace(/^\.?\/?/, '/')
  }
  return url.replace(/\/+$/, '')
}
