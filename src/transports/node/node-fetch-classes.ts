import { web } from '../../core/base/platform.ts'
import { BODY_CONVERTER } from '../../core/base/symbols.ts'
import { isStream, tagOf, type BodyConverterHolder } from '../../core/http/body.ts'
import { patch } from '../patch.ts'
import { builtin } from './builtins.ts'

/**
 * Where node-fetch's classes replaced Node's before standin was imported, Node's are lost. Those of
 * node-fetch take a Node stream as a body, and would send a web stream as text. Returns how to undo it.
 */
export function adaptToNodeFetchClasses(): () => void {
  const { Request, Response } = web
  // happy-dom's classes have `buffer()` too, but their bodies are web streams.
  const isNodeFetch =
    ('buffer' in Response.prototype && !isStream(new Response('a').body)) ||
    ('buffer' in Request.prototype &&
      !isStream(new Request('http://a.test', { method: 'PUT', body: 'a' }).body))
  if (!isNodeFetch) return () => {}
  return patch(globalThis as BodyConverterHolder, BODY_CONVERTER, (body) =>
    tagOf(body) === 'ReadableStream'
      ? (builtin('stream').Readable.from(body as never, { objectMode: false }) as never)
      : body,
  )
}
