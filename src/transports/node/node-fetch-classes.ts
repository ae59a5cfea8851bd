import { web } from '../../core/base/platform.ts'
import { BODY_CONVERTER } from '../../core/base/symbols.ts'
import { tagOf, type BodyConverterHolder } from '../../core/http/body.ts'
import { patch } from '../patch.ts'
import { builtin } from './builtins.ts'

/**
 * Where node-fetch's classes replaced Node's before standin was imported, Node's are lost. Those of
 * node-fetch take a Node stream as a body, and would send a web stream as text. Returns how to undo it.
 */
export function adaptToNodeFetchClasses(): () => void {
  if (!('buffer' in web.Request.prototype || 'buffer' in web.Response.prototype)) return () => {}
  return patch(globalThis as BodyConverterHolder, BODY_CONVERTER, (body) =>
    tagOf(body) === 'ReadableStream'
      ? (builtin('stream').Readable.from(body as never, { objectMode: false }) as never)
      : body,
  )
}
