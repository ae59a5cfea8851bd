import { nodeGlobals } from '../../core/base/platform.ts'
import type { MaybePromise } from '../../core/base/types.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import type { PathParams } from '../../core/routing/path-params.ts'

export type UpgradeResolver = (info: {
  /** The id that the journal and events have for the handshake. */
  requestId: string
  /** The handshake. */
  request: Request
  /** The values of the link's path parameters. */
  params: PathParams
}) => MaybePromise<Response | undefined>

/** From RFC 6455, section 1.3. */
const HANDSHAKE_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11'

/** Accepts a handshake, with the first subprotocol that it offers. */
export const acceptUpgrade: UpgradeResolver = async ({ request }) => {
  const key = request.headers.get('sec-websocket-key')
  if (!key) return undefined
  const [protocol] = protocolsOf(request.headers.get('sec-websocket-protocol'))
  return new HttpResponse(null, {
    status: 101,
    headers: {
      upgrade: 'websocket',
      connection: 'upgrade',
      'sec-websocket-accept': await acceptKeyOf(key),
      ...(protocol && { 'sec-websocket-protocol': protocol }),
    },
  })
}

export async function acceptKeyOf(key: string): Promise<string> {
  // jsdom has neither `TextEncoder` nor `crypto.subtle`.
  const { crypto, TextEncoder, btoa } = nodeGlobals() ?? globalThis
  const digest = await crypto.subtle.digest('SHA-1', new TextEncoder().encode(key + HANDSHAKE_GUID))
  return btoa(String.fromCharCode(...new Uint8Array(digest)))
}

export function protocolsOf(header: string | null): string[] {
  return header?.split(',').flatMap((protocol) => protocol.trim() || []) ?? []
}
