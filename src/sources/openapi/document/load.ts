import { describeValue } from '../../../core/base/errors.ts'
import { invalidOption } from '../../../core/base/option-check.ts'
import { pageUrl } from '../../../core/base/platform.ts'
import { tagOf } from '../../../core/http/body.ts'
import { isHttpUrl } from '../../../core/http/url.ts'
import { decodeDocument } from '../../../documents/decode.ts'
import { hasFileSystem } from '../../../documents/file-system.ts'
import { locate, readDocument } from '../../../documents/read.ts'
import { own } from '../json.ts'
import { Bundler } from './bundle.ts'
import { BUNDLE_KEY, BUNDLE_VERSION, OpenApiDocument } from './document.ts'
import { parseDocument } from './parse.ts'
import { RefPolicy } from './ref-policy.ts'
import { snapshot } from './snapshot.ts'

/** A path, a URL, the text or bytes of a document in YAML or JSON, or the parsed document. */
export type OpenApiSource = string | URL | object

export interface LoadedDocument {
  readonly document: OpenApiDocument
  /** All that was read, or looked for. A change in one of them may change the document. */
  readonly files: readonly URL[]
}

const UNNAMED = 'The OpenAPI document'

export async function loadDocument(
  source: OpenApiSource,
  allowRefs: readonly string[] = [],
): Promise<LoadedDocument> {
  const { root, name, url } = await readSource(source)
  const document = new OpenApiDocument(
    root,
    name,
    isHttpUrl(url?.href ?? '') ? url!.href : undefined,
  )
  const bundle = own(root, BUNDLE_KEY)
  if (bundle !== undefined && own(bundle, 'version') !== BUNDLE_VERSION) {
    throw document.error('', 'Another version of standin bundled it. Generate it again.')
  }
  const base = url?.href.replace(/#.*/, '') ?? defaultBase()
  const bundler = new Bundler(document, base, new RefPolicy(url, allowRefs))
  await bundler.run()
  return { document, files: [...(url ? [url] : []), ...bundler.requested] }
}

async function readSource(source: unknown): Promise<{ root: unknown; name: string; url?: URL }> {
  const tag = tagOf(source)
  if (tag === 'URL' || (typeof source === 'string' && isLocation(source))) {
    const read = await readDocument(source as string | URL)
    return { root: parseDocument(read), name: read.name, url: read.url }
  }
  if (typeof source === 'string' || tag === 'Uint8Array') {
    const text = decodeDocument(UNNAMED, source as string | Uint8Array)
    return { root: parseDocument(text), name: UNNAMED }
  }
  if (tag === 'Object' || tag === 'Module') {
    // What `import()` gives for a JSON file.
    const isModule = own(source, 'openapi') === undefined && own(source, 'swagger') === undefined
    const root = (isModule && own(source, 'default')) || source
    return { root: snapshot(UNNAMED, root as object), name: UNNAMED }
  }
  throw invalidOption(
    `fromOpenApi() takes a path, a URL, or a document as text or as an object, but got ${describeValue(source)}.`,
  )
}

function isLocation(source: string): boolean {
  return source.startsWith('data:') || !/^\s*(\{|$)|[\n\r]|^(openapi|swagger): /.test(source)
}

/** What the references of a document that has no place of its own are relative to. */
function defaultBase(): string {
  return hasFileSystem() || pageUrl() ? locate('./').href : 'unknown:/'
}
