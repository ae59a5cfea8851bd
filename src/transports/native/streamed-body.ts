import { readBytes } from '../../core/http/body.ts'
import type { BODY_READERS } from '../../core/http/rereadable.ts'

type Message = Request | Response
type Bytes = ReadableStream<Uint8Array>

/** As on Expo, which adds streams to React Native but leaves its `Request` and `Response` as they are. */
export function hasStreamsButNoBody(): boolean {
  return (
    !('body' in Response.prototype) && 'ReadableStream' in globalThis && 'TextDecoder' in globalThis
  )
}

/** What React Native's `Request` or `Response` was given as its body. */
export function givenBodyOf(message: Message): unknown {
  return (message as { _bodyInit?: unknown })._bodyInit
}

/** Those classes keep a stream that they are given, but read it as the text "[object ReadableStream]". */
export function exposeStream<Given extends Message>(message: Given): Given {
  const given = givenBodyOf(message)
  const isHidden =
    message.body === undefined && hasStreamsButNoBody() && given instanceof ReadableStream
  return isHidden ? withStream(message, given) : message
}

/** Gives a message a `body`, and readers that read it. */
export function withStream<Given extends Message>(message: Given, stream: Bytes): Given {
  let source = stream
  const base: Given = Object.getPrototypeOf(message)
  let isUsed = false
  let body = noteUse(source, () => (isUsed = true))

  function checkUnused(): void {
    if (isUsed || body.locked) throw new TypeError('The body has already been read.')
  }
  const bytes = async (): Promise<Uint8Array<ArrayBuffer>> => (checkUnused(), readBytes(body))
  const text = async (): Promise<string> => new TextDecoder().decode(await bytes())
  const readers: Record<(typeof BODY_READERS)[number], () => Promise<unknown>> = {
    bytes,
    text,
    arrayBuffer: async () => (await bytes()).buffer,
    json: async () => JSON.parse(await text()),
    blob: async () => toBlob(await bytes(), message.headers.get('content-type') ?? ''),
    async formData() {
      const form = new FormData()
      new URLSearchParams(await text()).forEach((value, name) => form.append(name, value))
      return form
    },
  }

  function clone(): Message {
    checkUnused()
    const [own, other] = source.tee()
    source = own
    body = noteUse(own, () => (isUsed = true))
    return withStream(Reflect.apply(base.clone, message, []) as Message, other)
  }

  // On a prototype, because `setResponseFields` builds on the `clone` that it finds there.
  Object.setPrototypeOf(message, Object.assign(Object.create(base), readers, { clone }))
  return Object.defineProperties(message, {
    body: { get: () => body, configurable: true },
    bodyUsed: { get: () => isUsed, set() {}, configurable: true },
  })
}

/** A stream of the same chunks, which calls `onUse` when it is read or cancelled. */
function noteUse(source: Bytes, onUse: () => void): Bytes {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined
  const use = (): ReadableStreamDefaultReader<Uint8Array> => (
    onUse(),
    (reader ??= source.getReader())
  )
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        const { done, value } = await use().read()
        if (done) controller.close()
        else controller.enqueue(value)
      },
      // Not awaited: one branch of a tee waits until the other is cancelled too.
      cancel: (reason) =>
        void use()
          .cancel(reason)
          .catch(() => {}),
    },
    { highWaterMark: 0 },
  )
}

function toBlob(bytes: Uint8Array<ArrayBuffer>, type: string): Blob {
  try {
    return new Blob([bytes], { type })
  } catch {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
    if (String(new TextEncoder().encode(text)) === String(bytes)) return new Blob([text], { type })
    throw new TypeError(
      'React Native cannot make a Blob of binary data. Read it with arrayBuffer().',
    )
  }
}
