import { redactUrl } from '../../../core/http/redaction.ts'
import { fileSystem, hasFileSystem } from '../../../documents/file-system.ts'
import { locate } from '../../../documents/read.ts'

/** Decides where a document's references may lead. */
export class RefPolicy {
  readonly #allowed: URL[]

  /** `origin` is where the document itself came from, if it was not given as text or an object. */
  constructor(origin: URL | undefined, allowRefs: readonly string[]) {
    const isLocal = hasFileSystem() && (!origin || origin.protocol === 'file:')
    const own = origin && /^(file|https?):/.test(origin.protocol)
    this.#allowed = [
      ...(isLocal ? [locate('.')] : []),
      ...(own ? [new URL(origin.protocol === 'file:' ? '.' : '/', origin)] : []),
      ...allowRefs.map(locate),
    ].map(followLinks)
  }

  /** Why a reference to this URL is not followed. Undefined if it is. */
  objection(url: URL): string | undefined {
    const { href } = followLinks(url)
    const covers = (allowed: URL): boolean =>
      href === allowed.href || href.startsWith(allowed.href.replace(/\/?$/, '/'))
    if (this.#allowed.some(covers)) return undefined
    if (url.protocol === 'file:' && hasFileSystem()) {
      const file = fileSystem(href).url.fileURLToPath(href)
      return `This $ref leads out of the project, to ${file}. To follow it, add its folder to the option allowRefs.`
    }
    return /^https?:/.test(url.protocol)
      ? `This $ref is remote: ${redactUrl(href)}. To follow it, add "${url.origin}" to the option allowRefs.`
      : `This $ref leads to ${redactUrl(href)}, which cannot be read. Point it at a file or an HTTP URL.`
  }
}

/** A link within the project may lead out of it. */
function followLinks(url: URL): URL {
  if (url.protocol !== 'file:' || !hasFileSystem()) return url
  const { fs, url: urls } = fileSystem(url.href)
  try {
    return urls.pathToFileURL(fs.realpathSync.native(urls.fileURLToPath(url.href))) as URL
  } catch {
    // It is missing, which reading it will say, but its folder may still be a link.
    const [, folder, name] = /^(file:\/\/.*\/)([^/]+)\/?$/.exec(url.href) ?? []
    return folder ? new URL(`${followLinks(new URL(folder)).href.replace(/\/$/, '')}/${name}`) : url
  }
}
