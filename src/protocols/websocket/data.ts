import { describeValue, StandinError } from '../../core/base/errors.ts'
import type { WebSocketData } from '../../core/exchange/connection-handles.ts'
import { byteLengthOf, tagOf } from '../../core/http/body.ts'

// Not told apart by class, because in a test a value often comes from another realm.

export function isBlob(value: unknown): value is Blob {
  // happy-dom's has no tag either.
  const { size, type, slice } = Object(value) as Partial<Blob>
  return typeof size === 'number' && typeof type === 'string' && typeof slice === 'function'
}

export function isData(value: unknown): value is WebSocketData {
  return (
    typeof value === 'string' ||
    ArrayBuffer.isView(value) ||
    isBlob(value) ||
    tagOf(value).endsWith('ArrayBuffer')
  )
}

export function checkData(caller: string, value: unknown): asserts value is WebSocketData {
  if (isData(value)) return
  throw new StandinError(
    'ERR_STANDIN_INVALID_MESSAGE',
    `${caller} takes a string, a Blob, an ArrayBuffer or a typed array, but got ${describeValue(value)}. Send JSON.stringify(value).`,
  )
}

/** A copy of the same type, since the sender may reuse its buffer as soon as `send()` returns. */
export function snapshot(data: WebSocketData): WebSocketData {
  if (typeof data === 'string' || isBlob(data)) return data
  if (!ArrayBuffer.isView(data)) return data.slice(0)
  if (tagOf(data) === 'DataView') return new DataView(copyBytes(data).buffer)
  // Every typed array shares this method. A Buffer's own `slice` does not copy.
  return Uint8Array.prototype.slice.call(data)
}

export function sizeOf(data: WebSocketData): number {
  if (typeof data === 'string') return byteLengthOf(data)
  return isBlob(data) ? data.size : data.byteLength
}

/** The bytes, in a buffer of this realm that holds nothing else. */
export function copyBytes(data: ArrayBufferLike | ArrayBufferView): Uint8Array<ArrayBuffer> {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice()
    : new Uint8Array(data).slice()
}

export async function readBlob(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  if (typeof blob.arrayBuffer === 'function') return copyBytes(await blob.arrayBuffer())
  // The jsdom that Jest brings has no other way.
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(copyBytes(reader.result as ArrayBuffer))
    reader.onerror = () => reject(reader.error)
    reader.readAsArrayBuffer(blob)
  })
}
