import { sourceOf } from '../../core/http/response-source.ts'
import type { Entry } from './entry.ts'

/** The journal takes this many from a handler's stream by itself, to find the end of a short one. */
const FREE_READS = 2

/**
 * A response's body, for reading that the user has not asked for. Reading a handler's stream would
 * drive it on ahead of the app, so this fails there instead. It also fails past `mostBytes`.
 */
export function peekBody(
  { response, outcome }: Entry,
  mostBytes = Infinity,
): ReadableStream<Uint8Array> {
  const isStream = outcome === 'mocked' && response && sourceOf(response)?.body === undefined
  const reader = response?.body?.getReader()
  let readsLeft = isStream ? FREE_READS : Infinity
  let size = 0
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    if (readsLeft-- === 0) throw new Error('The body is a stream.')
    const chunk = (await reader?.read())?.value
    if (!chunk) return controller.close()
    if ((size += chunk.length) > mostBytes) throw new Error('The body is too long.')
    controller.enqueue(chunk)
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 })
}
