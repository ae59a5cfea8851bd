import { web } from '../../core/base/platform.ts'
import { BODY_CONVERTER } from '../../core/base/symbols.ts'
import { tagOf, type BodyConverterHolder } from '../../core/http/body.ts'
import { isNodesOwn } from '../node/builtins.ts'
import { patch } from '../patch.ts'
import { decodeMultipart, encodeMultipart } from './multipart.ts'
import { nodeBuffer, toNodeBlob } from './node-blob.ts'

/**
 * Lets jsdom's `Blob`, `File`, `FormData` and `URLSearchParams` be bodies. Node's `Request` and
 * `Response` do not know them, and would send "[object Blob]". Returns how to undo it.
 */
export function installDomBodies(): () => void {
  if (typeof document === 'undefined') return () => {}
  // happy-dom brings its own `Response`, which knows its own classes.
  const isNodeResponse = isNodesOwn(web.Response.prototype)
  const convert = (body: BodyInit): BodyInit => {
    if (tagOf(body) === 'ArrayBuffer') return new Uint8Array(body as ArrayBuffer)
    return isNodeResponse && !isNodesOwn(Object(body)) ? toNodeBody(body) : body
  }
  const restores = [patch(globalThis as BodyConverterHolder, BODY_CONVERTER, convert)]
  if (web.File !== nodeBuffer().File) {
    restores.push(mendFormData(web.Request.prototype), mendFormData(web.Response.prototype))
  }
  return () => restores.forEach((restore) => restore())
}

function toNodeBody(body: BodyInit): BodyInit {
  switch (tagOf(body)) {
    case 'Blob':
    case 'File':
      return toNodeBlob([body as Blob], (body as Blob).type)
    case 'URLSearchParams':
      return toNodeBlob([String(body)], 'application/x-www-form-urlencoded;charset=UTF-8')
    case 'FormData':
      return toNodeBlob(...encodeMultipart(body as FormData))
    default:
      return body
  }
}

/**
 * Vitest puts jsdom's `File` on Node's global object. Node's `formData()` then builds its files
 * with that class, and fails its own check that they are Node's. happy-dom's `formData()` garbles
 * names that are not ASCII.
 */
function mendFormData(prototype: Body): () => void {
  while (!Object.hasOwn(prototype, 'formData')) prototype = Object.getPrototypeOf(prototype)
  const original = prototype.formData
  return patch(prototype, 'formData', async function formData(this: Request | Response) {
    const type = this.headers.get('content-type') ?? ''
    const boundary = /^multipart\/form-data\s*;.*?boundary="?([^";]+)/i.exec(type)?.[1]
    return boundary ? decodeMultipart(await this.arrayBuffer(), boundary) : original.call(this)
  })
}
