import { StandinError } from '../base/errors.ts'
import { web } from '../base/platform.ts'
import type { BodySource, Whole } from '../exchange/incoming-request.ts'
import { isStream, readBytes } from '../http/body.ts'
import { isMultipart, parseBody, parseText, type ParsedBody } from '../http/parsed-body.ts'
import { ReplayableStream, RETAINED_BYTES } from '../http/replayable-stream.ts'

/** A body that the journal holds. It is whole, still arriving, or not kept. */
export class KeptBody {
  #content: Whole | ReplayableStream | undefined
  #form: ParsedBody | undefined
  /** Set while the body is being read. The promise never rejects. */
  arriving: Promise<void> | undefined

  constructor(content?: Whole | ReplayableStream) {
    this.#content = content
  }

  /** Reads a copy to its end, and gives up on one that is too large. */
  static read(source: BodySource, headers: HeadersInit, onChange: () => void): KeptBody {
    if (source === null) return new KeptBody(null)
    const isWhole = typeof source === 'string' || ArrayBuffer.isView(source)
    if (isWhole && source.length > RETAINED_BYTES) return new KeptBody()
    // A multipart form can only be parsed asynchronously, so it takes the slow way even if it is whole.
    if (isWhole && !isMultipart(contentTypeIn(headers))) return new KeptBody(source)
    const body = new KeptBody()
    body.arriving = body.#take(source, headers).then(() => {
      body.arriving = undefined
      onChange()
    })
    return body
  }

  get size(): number {
    const content = this.#content
    return content instanceof ReplayableStream ? content.bytesRead : (content?.length ?? 0)
  }

  /** Whether reading the body would not have to wait. */
  get isWhole(): boolean {
    const content = this.#content
    return content instanceof ReplayableStream ? content.hasEnded : content !== undefined
  }

  /** Whether more of the body may yet come. */
  get isGrowing(): boolean {
    const content = this.#content
    return content instanceof ReplayableStream ? content.isOpen : this.arriving !== undefined
  }

  /** An unread copy. */
  open(subject: string): BodyInit | null {
    const content = this.#content
    if (content instanceof ReplayableStream) return content.watch()
    if (content !== undefined) return content
    // A missing body throws only when it is read, so that the status and headers stay usable.
    const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
      await this.arriving
      if (this.#content === undefined) throw this.#missing(subject)
      controller.enqueue(new Uint8Array(await new web.Response(this.open(subject)).arrayBuffer()))
      controller.close()
    }
    if (!web.ReadableStream) throw this.#missing(subject)
    return new web.ReadableStream({ pull }, { highWaterMark: 0 })
  }

  /** For conditions, which the journal must judge without waiting. */
  parse(subject: string, contentType: string | null): ParsedBody {
    const content = this.#content
    if (content === undefined || content instanceof ReplayableStream) throw this.#missing(subject)
    const text = ArrayBuffer.isView(content) ? new web.TextDecoder().decode(content) : content
    return this.#form ?? parseText(text ?? '', contentType)
  }

  async #take(source: NonNullable<BodySource>, headers: HeadersInit): Promise<void> {
    try {
      const read = isStream(source) ? await readBytes(source, RETAINED_BYTES) : await source
      const content =
        typeof read === 'string' || ArrayBuffer.isView(read) ? read : new Uint8Array(read)
      if (content.length > RETAINED_BYTES) return
      const contentType = contentTypeIn(headers)
      if (isMultipart(contentType)) {
        this.#form = await parseBody(
          new web.Response(content, { headers: { 'content-type': contentType! } }),
        )
      }
      this.#content = content
    } catch {
      // A test that asks for this body gets an error which says that the body was not kept.
    }
  }

  #missing(subject: string): StandinError {
    const reason = this.arriving
      ? 'is still arriving. Await idle() or waitForRequest() first'
      : `was not kept: it broke off, is over ${RETAINED_BYTES / 2 ** 20} MB, or is a real stream or file. Read it in a handler or an event listener`
    return new StandinError('ERR_STANDIN_JOURNAL_INCOMPLETE', `The body of ${subject} ${reason}.`)
  }
}

function contentTypeIn(headers: HeadersInit): string | null {
  if (!Array.isArray(headers)) return new web.Headers(headers).get('content-type')
  // Most transports give lines, and building a `Headers` would slow every request that has a body.
  return headers.find(([name]) => name.toLowerCase() === 'content-type')?.[1] ?? null
}
