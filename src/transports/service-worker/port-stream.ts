// Streams over a MessagePort, since not every browser can transfer one. The receiver asks for each
// chunk, so a slow reader slows the source and a cancelled one cancels it.

type Demand = 'pull' | 'cancel'
type Supply = Uint8Array | 'end' | 'error'

/** Gives the port to hand to `receiveStream`. An abort cancels the source and fails the receiver. */
export function sendStream(
  stream: ReadableStream<Uint8Array>,
  signal?: AbortSignal,
  onSettled?: () => void,
): MessagePort {
  const { port1: port, port2 } = new MessageChannel()
  const reader = stream.getReader()
  const supply = (message: Supply): void => port.postMessage(message)
  const cancel = (): void => void reader.cancel(signal?.reason).catch(() => {})
  const fail = (): void => {
    supply('error')
    cancel()
  }

  port.onmessage = ({ data }: MessageEvent<Demand>) => {
    if (data === 'cancel') return cancel()
    reader
      .read()
      .then(({ done, value }) => supply(done ? 'end' : compact(value)))
      .catch(fail)
  }
  signal?.addEventListener('abort', fail)
  reader.closed.then(onSettled, onSettled ?? (() => {}))
  return port2
}

export function receiveStream(port: MessagePort): ReadableStream<Uint8Array> {
  const demand = (message: Demand): void => port.postMessage(message)
  return new ReadableStream<Uint8Array>({
    start(controller): void {
      port.onmessage = ({ data }: MessageEvent<Supply>) => {
        if (typeof data !== 'string') return controller.enqueue(data)
        port.close()
        if (data === 'end') controller.close()
        else controller.error(new TypeError('The response body failed.'))
      }
    },
    pull: () => demand('pull'),
    cancel(): void {
      demand('cancel')
      port.close()
    },
  })
}

/** Posting a view copies the whole buffer behind it. */
function compact(chunk: Uint8Array): Uint8Array {
  if (!ArrayBuffer.isView(chunk)) throw new TypeError('A body can hold only Uint8Array chunks.')
  return chunk.byteLength === chunk.buffer.byteLength ? chunk : new Uint8Array(chunk)
}
