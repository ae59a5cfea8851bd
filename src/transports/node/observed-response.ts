import type { Readable } from 'node:stream'
import { web } from '../../core/base/platform.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { splitUrl } from '../../core/http/url.ts'
import { decodeBody } from '../content-encoding.ts'
import { withoutPseudo, type HeaderLines } from './raw-headers.ts'
import type { ConnectionPass } from './tickets.ts'
import { zlibDecoder } from './zlib-decoder.ts'

const UNREAD_LIMIT_BYTES = 16 * 2 ** 20

export interface RealHead {
  readonly url: string
  readonly status: number
  readonly statusText?: string | undefined
  readonly lines: HeaderLines
}

/** Is told of a body's chunks as they pass. It never slows the client, and never throws. */
export interface BodyCopier {
  write(chunk: Uint8Array): void
  end(): void
  fail(): void
}

/** Shows a real response to the journal and to `response:bypass`. Gives where its body is to go. */
export function observeResponse(pass: ConnectionPass, head: RealHead): BodyCopier | undefined {
  const { status, lines } = head
  pass.onHead?.(status, lines.find(([name]) => name.toLowerCase() === 'location')?.[1])
  const { tap } = pass
  tap?.head(head)
  const copy = copyFor(pass, head)
  if (!tap) return copy
  return {
    write: (chunk) => (tap.write(chunk), copy?.write(chunk)),
    end: () => (tap.end(), copy?.end()),
    fail: () => (tap.fail(), copy?.fail()),
  }
}

function copyFor(pass: ConnectionPass, head: RealHead): BodyCopier | undefined {
  if (!pass.observe) return undefined
  const { url, status, statusText = '', lines } = head
  const headers = toHeaders(lines)
  const copy = pass.wantsBody?.(headers) === false ? undefined : createCopy()
  const body = copy && decodeBody(copy.body, headers.get('content-encoding'), zlibDecoder)
  const response = new HttpResponse(body, { status, headers })
  pass.observe(setResponseFields(response, { statusText, url: splitUrl(url).href }))
  return copy
}

/** For a body that is already flowing to another reader. */
export function copyFrom(source: Readable, copier: BodyCopier | undefined): void {
  if (copier) source.on('data', copier.write).on('end', copier.end).on('close', copier.fail)
}

/** A lenient client may accept a line that `Headers` refuses. The copy goes without that line. */
function toHeaders(lines: HeaderLines): Headers {
  const headers = new web.Headers()
  for (const [name, value] of withoutPseudo(lines)) {
    try {
      headers.append(name, value)
    } catch {}
  }
  return headers
}

function createCopy(): BodyCopier & { body: ReadableStream<Uint8Array> } {
  let controller: ReadableStreamDefaultController<Uint8Array> | undefined
  const body = new web.ReadableStream<Uint8Array>(
    {
      start: (given) => void (controller = given),
      cancel: () => void (controller = undefined),
    },
    { highWaterMark: UNREAD_LIMIT_BYTES, size: (chunk) => chunk.length },
  )
  const finish = (problem?: string): void => {
    if (problem) controller?.error(new Error(problem))
    else controller?.close()
    controller = undefined
  }
  return {
    body,
    write(chunk): void {
      // A copy, because the client may change its own chunk.
      controller?.enqueue(new web.Uint8Array(chunk))
      if (controller && controller.desiredSize! < 0) {
        finish('The copy of this response was left unread too long.')
      }
    },
    end: () => finish(),
    fail: () => finish('The response broke off.'),
  }
}
