import type { ConnectionHandles } from '../../core/exchange/connection-handles.ts'
import { redactUrl } from '../../core/http/redaction.ts'

const PREVIEW_LENGTH = 40

/** Prints a connection's traffic as collapsed console groups, and returns how to stop. */
export function logConnection({ client, server }: ConnectionHandles): () => void {
  const logging = new AbortController()
  const options = { signal: logging.signal }
  const print = (what: string, detail: unknown): void => {
    // The URL and the message are arguments, so that a `%c` in them stays text.
    const time = new Date().toTimeString().slice(0, 8)
    console.groupCollapsed('[standin] %s %s %s', time, redactUrl(client.url.href), what)
    console.log(detail)
    console.groupEnd()
  }
  const printMessage =
    (what: string) =>
    ({ data }: MessageEvent<unknown>): void =>
      print(`${what} ${previewOf(data)}`, data)

  print('connected', client)
  client.addEventListener('message', printMessage('client sent'), options)
  client.socket?.addEventListener('message', printMessage('client got'), options)
  server.addEventListener('message', printMessage('server sent'), options)
  client.addEventListener('close', (event) => print(`closed (${event.code})`, event), options)
  return () => logging.abort()
}

function previewOf(data: unknown): string {
  if (typeof data === 'string') {
    return data.length > PREVIEW_LENGTH ? `${data.slice(0, PREVIEW_LENGTH)}…` : data
  }
  const { byteLength, size } = Object(data) as { byteLength?: number; size?: number }
  const bytes = byteLength ?? size
  return bytes === undefined ? 'a message' : `${bytes} bytes`
}
