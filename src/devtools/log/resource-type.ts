import type { Entry } from './entry.ts'
import { isSocket } from './origin.ts'

export type ResourceType = 'api' | 'socket' | 'image' | 'code' | 'media' | 'document'

const ASSETS: ReadonlyArray<readonly [type: ResourceType, mediaType: RegExp, extension: RegExp]> = [
  ['image', /^image\//, /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp)$/],
  ['code', /^text\/css|(java|ecma)script|wasm/, /\.([cm]?[jt]sx?|css|wasm)$/],
  ['media', /^(font|audio|video)\//, /\.(woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav)$/],
]

const settled = new WeakMap<Entry, ResourceType>()

/** The journal does not say what a request was made for, so this goes by its headers and address. */
export function typeOf(entry: Entry): ResourceType {
  const type = settled.get(entry) ?? guessType(entry)
  if (entry.duration !== undefined) settled.set(entry, type)
  return type
}

function guessType(entry: Entry): ResourceType {
  const { request, response } = entry
  if (isSocket(entry)) return 'socket'
  if (request.method !== 'GET') return 'api'
  const wanted = request.headers.get('accept') ?? ''
  // An answer in HTML proves nothing, since servers send their error pages to API calls too.
  if (wanted.startsWith('text/html')) return 'document'
  const given = response?.headers.get('content-type')?.toLowerCase() ?? ''
  const path = given.includes('json') ? '' : new URL(request.url).pathname.toLowerCase()
  const asset =
    ASSETS.find(([, mediaType]) => mediaType.test(wanted) || mediaType.test(given)) ??
    ASSETS.find(([, , extension]) => extension.test(path))
  return asset?.[0] ?? 'api'
}
