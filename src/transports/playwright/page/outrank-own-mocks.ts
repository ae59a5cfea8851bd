import type { Ahead, Pass, Verdict } from '../../../core/exchange/network.ts'
import type { SocketsAhead } from '../../../protocols/websocket/socket-class/socket-line.ts'
import type { PageVerdict, TestLink } from './protocol.ts'

/** A standin that the app runs answers before any route can. These hooks make it ask the test first. */
export function outrankOwnMocks({ call, bodyFrom }: TestLink): void {
  const hooks = globalThis as Record<symbol, Ahead | undefined>
  const socketHooks = globalThis as SocketsAhead
  const [AHEAD, SOCKETS_AHEAD] = [Symbol.for('standin.ahead'), Symbol.for('standin.sockets-ahead')]
  const [earlier, earlierForSockets] = [hooks[AHEAD], socketHooks[SOCKETS_AHEAD]]

  async function base64Of(request: Request): Promise<string | undefined> {
    const bytes = new Uint8Array(await request.arrayBuffer())
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) || undefined
  }

  function respond(verdict: Extract<PageVerdict, { type: 'respond' }>, request: Request): Verdict {
    const { status, statusText, lines, feed } = verdict
    if (new URL(request.url).origin === location.origin) {
      for (const [name, value] of lines) if (name === 'set-cookie') document.cookie = value
    }
    const body = feed === undefined ? null : bodyFrom(feed, request.signal)
    return { type: 'respond', response: new Response(body, { status, statusText, headers: lines }) }
  }

  const ahead: Ahead = async (incoming, askPage) => {
    const { method, url, destination, credentials } = incoming
    const request = incoming.createRequest()
    const id = crypto.getRandomValues(new Uint32Array(2)).join()
    const end = (): void => void call('end', id).catch(() => {})
    const isSameOrigin = new URL(url).origin === location.origin
    const sendsCookies = credentials === 'include' || (isSameOrigin && credentials !== 'omit')
    const body = await base64Of(request)
    const asked = call('ask', id, {
      method,
      url,
      lines: [...request.headers],
      body,
      destination,
      sendsCookies,
    })
    if (request.signal.aborted) end()
    request.signal.addEventListener('abort', end)

    let verdict = await asked
    let own: Pass | undefined
    if (verdict.type === 'offer') {
      const answer = await (earlier?.(incoming, askPage) ?? askPage!())
      verdict = await call('answer', id, answer.type !== 'pass')
      if (answer.type !== 'pass') return answer
      own = answer
    }
    if (verdict.type === 'respond') return respond(verdict, request)
    if (verdict.type !== 'pass') {
      own?.observe?.()
      return verdict as Verdict
    }
    return {
      ...verdict,
      headerEdits: new Map([...verdict.headerEdits, ...(own?.headerEdits ?? [])]),
      observe: (real) => (own?.observe?.(real), end()),
      wantsBody: own?.observe ? own.wantsBody : () => false,
    }
  }

  hooks[AHEAD] = (incoming, askPage) =>
    ahead(incoming, askPage).catch((error: Error): Verdict => ({ type: 'fail', error }))
  socketHooks[SOCKETS_AHEAD] = async (url) =>
    (await call('takesSocket', url)) || ((await earlierForSockets?.(url)) ?? false)
}
