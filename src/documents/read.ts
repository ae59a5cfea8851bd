import { messageOf, StandinError } from '../core/base/errors.ts'
import { pageUrl, web } from '../core/base/platform.ts'
import { afterRealTime } from '../core/base/real-timers.ts'
import { bypass } from '../core/http/bypass.ts'
import { redactUrl } from '../core/http/redaction.ts'
import { decodeDocument } from './decode.ts'
import { unreadableDocument, type TextDocument } from './document-error.ts'
import { fileSystem, hasFileSystem } from './file-system.ts'

export interface LocatedDocument extends TextDocument {
  /** Where it was found, after any redirect. Its relative references resolve against this. */
  readonly url: URL
}

/** A file or download that has not been decoded. */
export interface LocatedBytes {
  /** What to call it in a message. */
  readonly name: string
  readonly bytes: Uint8Array
  readonly url: URL
}

export interface ReadOptions {
  maxBytes?: number | undefined
  /** For a download, from its request to its last byte. */
  maxSeconds?: number | undefined
  /** `'error'` is for a URL that was allowed, when another might not be. */
  redirect?: 'follow' | 'error' | undefined
}

export const MAX_DOCUMENT_BYTES: number = 256 * 2 ** 20
const DOWNLOAD_SECONDS = 60

/** A path is relative to the working directory in Node, and to the page in a browser. */
export function locate(location: string | URL): URL {
  const written = String(location)
  if (/^(https?|file|data|blob):/i.test(written)) {
    try {
      return new URL(written)
    } catch (error) {
      throw unreadableDocument(redactUrl(written), 'This is not a valid URL.', error)
    }
  }
  const page = hasFileSystem() ? undefined : pageUrl()
  return page ? new URL(written, page) : fileSystem(written).url.pathToFileURL(written)
}

/** Reads a path or a URL. */
export async function readDocument(
  location: string | URL,
  options?: ReadOptions,
): Promise<LocatedDocument> {
  return decoded(await readBytes(location, options))
}

/** As `readDocument`, for a format that is not text. */
export async function readBytes(
  location: string | URL,
  options?: ReadOptions,
): Promise<LocatedBytes> {
  const url = locate(location)
  return url.protocol === 'file:' ? readFile(location, options) : download(url, options)
}

/** Reads a path or a `file:` URL. */
export function readFileDocument(location: string | URL, options?: ReadOptions): LocatedDocument {
  return decoded(readFile(location, options))
}

function decoded({ name, bytes, url }: LocatedBytes): LocatedDocument {
  return { ...decodeDocument(name, bytes), url }
}

function readFile(location: string | URL, options?: ReadOptions): LocatedBytes {
  const { maxBytes = MAX_DOCUMENT_BYTES } = options ?? {}
  const { fs, url: urls } = fileSystem(String(location))
  const url = locate(location)
  let name = String(location)
  try {
    const path = urls.fileURLToPath(url.href)
    if (/^file:/i.test(name)) name = path
    const stats = fs.statSync(path)
    // A device or a pipe has no size to check, and may never end.
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'not a regular file'
      throw unreadableDocument(name, `This is ${kind}. Give the path of a file.`)
    }
    if (stats.size > maxBytes) throw tooLarge(name, maxBytes)
    return { name, bytes: fs.readFileSync(path), url }
  } catch (error) {
    if (error instanceof StandinError) throw error
    const problem =
      (error as NodeJS.ErrnoException).code === 'ENOENT'
        ? `There is no such file. Check the path, which leads to ${urls.fileURLToPath(url.href)}.`
        : `The file cannot be read: ${messageOf(error)}.`
    throw unreadableDocument(name, problem, error)
  }
}

async function download(url: URL, options?: ReadOptions): Promise<LocatedBytes> {
  const {
    maxBytes = MAX_DOCUMENT_BYTES,
    maxSeconds = DOWNLOAD_SECONDS,
    redirect = 'follow',
  } = options ?? {}
  // Bundlers turn a small asset into a data URL.
  const name = url.protocol === 'data:' ? 'A data: URL' : redactUrl(url.href)
  const aborter = new web.AbortController()
  const cancelTimer = afterRealTime(maxSeconds * 1000, () =>
    aborter.abort(new Error(`it took more than ${maxSeconds} seconds`)),
  )
  try {
    // Past the mocks, which may be listening already and refusing all that they do not know.
    const request = bypass(url, { redirect, headers: { accept: '*/*' } })
    const response = await (globalThis.fetch ?? web.fetch)(request, { signal: aborter.signal })
    if (!response.ok) {
      throw unreadableDocument(name, `The server answered ${response.status}. Check the URL.`)
    }
    const bytes = await readUpTo(response, maxBytes, aborter.signal)
    if (!bytes) throw tooLarge(name, maxBytes)
    return { name, bytes, url: response.url ? new URL(response.url) : url }
  } catch (error) {
    aborter.abort()
    if (error instanceof StandinError) throw error
    const reason = messageOf((error as Error).cause ?? error).replaceAll(url.href, name)
    throw unreadableDocument(name, `The download failed: ${reason}. Check the URL.`, error)
  } finally {
    cancelTimer()
  }
}

/** Counts as it reads, since a length may be missing or be that of the compressed body. */
async function readUpTo(
  response: Response,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Uint8Array | undefined> {
  const reader = response.body?.getReader()
  if (!reader) return new Uint8Array(await response.arrayBuffer())
  // In Node, a `Request` stops following its signal once it is garbage, and a wrapper may make one.
  const stop = (): void => void reader.cancel().catch(() => {})
  if (signal.aborted) stop()
  signal.addEventListener('abort', stop)
  const chunks: Uint8Array<ArrayBuffer>[] = []
  let size = 0
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length
    if (size > maxBytes) return undefined
    chunks.push(next.value)
  }
  if (signal.aborted) throw signal.reason
  return new Uint8Array(await new web.Blob(chunks).arrayBuffer())
}

function tooLarge(name: string, maxBytes: number): StandinError {
  const limit = maxBytes < 2 ** 20 ? `${maxBytes} bytes` : `${Math.floor(maxBytes / 2 ** 20)} MB`
  return unreadableDocument(name, `It is over the limit of ${limit}. Trim it or split it.`)
}
