// The bodies and frames of a recording, as far as they have come. Nothing here waits for more.
import type { JournalFrame } from '../../core/journal/journal-entry.ts'
import type { KeptBody } from '../../core/journal/kept-body.ts'
import type { BodyState, WireFrame } from '../../steering/wire.ts'
import { builtin } from '../node/builtins.ts'

export function stateOfBody(body: KeptBody): BodyState {
  if (body.isWhole) return 'whole'
  return body.isGrowing ? 'arriving' : 'missing'
}

/** The journal counts a text by its characters. */
export function byteCountOf(body: KeptBody): number {
  const content = body.isWhole && body.open('a request')
  return typeof content === 'string' ? builtin('buffer').Buffer.byteLength(content) : body.size
}

export async function bytesSoFar(body: KeptBody): Promise<Uint8Array<ArrayBuffer>> {
  const { size, isWhole } = body
  const chunks: Uint8Array[] = []
  if (isWhole || size > 0) {
    const reader = new Response(body.open('a request')).body?.getReader()
    // One read too many would drive a handler's stream on ahead of its client, or wait for it.
    for (let read = 0; reader && (isWhole || read < size);) {
      const { value } = await reader.read()
      if (!value) break
      chunks.push(value)
      read += value.length
    }
  }
  return builtin('buffer').Buffer.concat(chunks)
}

export async function toWireFrame({ from, at, data }: JournalFrame): Promise<WireFrame> {
  if (typeof data === 'string') return { from, at, data, isBinary: false }
  const bytes = await new Response(data as BodyInit).arrayBuffer()
  return { from, at, data: builtin('buffer').Buffer.from(bytes).toString('base64'), isBinary: true }
}
