import { describeHandler } from '../../core/handlers/any-handler.ts'
import { entryOf } from '../../core/journal/entry-view.ts'
import type { KeptBody } from '../../core/journal/kept-body.ts'
import type { Recording } from '../../core/journal/recording.ts'
import type { Side } from '../../steering/wire.ts'
import { builtin } from '../node/builtins.ts'

interface ListedMessage {
  readonly headers: Record<string, string>
  /** Null if the body is still arriving, or was not kept. */
  readonly body: string | null
  readonly encoding?: 'base64'
}

/** A journal entry as JSON. It never waits for a body, since a stream may not end. */
export async function listed(recording: Recording, side: Side | undefined): Promise<object> {
  const { id, startedAt, duration, outcome, diagnosis, handler, operation, decoded, request } =
    entryOf(recording)
  const head = recording.responseHead
  return {
    id,
    side,
    method: recording.method,
    url: recording.url.href,
    status: head?.status ?? null,
    outcome,
    handler: handler ? (handler.info?.header ?? describeHandler(handler)) : null,
    operation,
    decoded,
    diagnosis,
    startedAt,
    duration: duration ?? null,
    request: await messageOf(request.headers, recording.requestBody),
    response: head ? await messageOf(head.headers, recording.responseBody) : null,
  }
}

async function messageOf(given: Headers, kept: KeptBody): Promise<ListedMessage> {
  const headers = Object.fromEntries(Array.from(given.keys(), (name) => [name, given.get(name)!]))
  if (!kept.isWhole) return { headers, body: null }
  const { Buffer, isUtf8 } = builtin('buffer')
  try {
    const bytes = Buffer.from(await new Response(kept.open('a request')).arrayBuffer())
    return isUtf8(bytes)
      ? { headers, body: bytes.toString() }
      : { headers, body: bytes.toString('base64'), encoding: 'base64' }
  } catch {
    // The stream broke off.
    return { headers, body: null }
  }
}
