import { isNode, pageUrl } from '../../../core/base/platform.ts'
import { byteLengthOf } from '../../../core/http/body.ts'
import { closure, NO_STATUS, NORMAL_CLOSURE, type Closure } from '../peer.ts'
import { toSocketUrl } from '../socket-url.ts'

// The checks of the WebSockets Standard, so that code which fails in a browser fails here too.

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
const MAX_REASON_BYTES = 123

export function parseSocketUrl(given: string | URL): URL {
  let url: URL | undefined
  try {
    const base = globalThis.document?.baseURI ?? pageUrl()
    url = new URL(toSocketUrl(new URL(String(given), base).href))
  } catch {
    // Reported below.
  }
  if (url && /^wss?:[^#]*$/.test(url.href)) return url
  throw new DOMException(
    `"${given}" is not a WebSocket URL. Give a ws:, wss:, http: or https: URL with no fragment.`,
    'SyntaxError',
  )
}

/** Node's `WebSocket` also takes an object of options here. */
export function parseProtocols(given: unknown): string | string[] | undefined {
  if (given === undefined) return undefined
  // A browser makes a name of it, and Node takes it for no options.
  if (given === null) return isNode() ? undefined : 'null'
  if (typeof given === 'object' && !(Symbol.iterator in given)) {
    return parseProtocols((given as { protocols?: unknown }).protocols ?? undefined)
  }
  const list = typeof given === 'object' ? Array.from(given as [], String) : [String(given)]
  if (new Set(list).size === list.length && list.every((protocol) => TOKEN.test(protocol))) {
    return typeof given === 'object' ? list : list[0]
  }
  throw new DOMException(
    `The subprotocols ${JSON.stringify(list)} are not valid. Give each once, with no space or separator in it.`,
    'SyntaxError',
  )
}

/** Whether a client may close with this code. */
export function isClientCode(code: number): boolean {
  return code === 1000 || (code >= 3000 && code <= 4999)
}

/** What the arguments of `close()` put in the close frame. */
export function parseClosure(givenCode: unknown, givenReason: unknown = ''): Closure {
  const reason = String(givenReason)
  if (givenCode === undefined && reason === '') return closure(NO_STATUS)
  const code = givenCode === undefined ? NORMAL_CLOSURE : Math.trunc(Number(givenCode))
  if (!isClientCode(code)) {
    throw new DOMException(
      `A client cannot close with the code ${code}. Use 1000, or one from 3000 to 4999.`,
      'InvalidAccessError',
    )
  }
  if (byteLengthOf(reason) > MAX_REASON_BYTES) {
    throw new DOMException(`Keep a close reason within ${MAX_REASON_BYTES} bytes.`, 'SyntaxError')
  }
  return closure(code, reason)
}
