import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Verdict } from '../../core/exchange/network.ts'
import { builtin } from '../node/builtins.ts'
import { answer } from '../node/http1/answer.ts'
import type { Call } from '../node/http1/exchange.ts'
import { createServer } from '../node/http1/server.ts'
import { editLines, type HeaderLines } from '../node/raw-headers.ts'
import { isWebSocketHandshake } from '../node/websocket/upgrade.ts'
import { addressOf } from './address.ts'

/** Says whom to ask about a request for `url`, and where it goes if they let it pass. */
export type Reception = (
  url: URL,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
) => Omit<Call, 'method'>

/** A server whose clients are on real sockets. Make it listen, or hand it connections. */
export function createHttpServer(receive: Reception): Server {
  const accept = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const url = addressOf(incoming)
    if (!url) return void outgoing.writeHead(400).end('The request has no valid host and path.\n')
    // A client that takes this server for a proxy names a host here, which must not travel on.
    incoming.url = url.href.slice(url.origin.length)
    const client = incoming.socket
    const reception = receive(url, incoming, outgoing)
    const call: Call = {
      ...reception,
      method: incoming.method!,
      editHead: (lines) => forConnection(reception.editHead?.(lines) ?? lines, outgoing),
      ask: async (request, decide) => onTheWire(await reception.ask(request, decide), client),
    }
    void answer({ call, incoming, outgoing, client })
  }
  return (
    createServer(accept, { IncomingMessage: defineRequestClass() })
      // Node takes its own listener off a socket that is upgraded.
      .on('connection', (socket: Socket) => socket.on('error', () => {}))
  )
}

/** A handler or the real server cannot know that this connection is to close, or is HTTP/1.0. */
function forConnection(lines: HeaderLines, outgoing: ServerResponse): HeaderLines {
  const { socket, httpVersion } = outgoing.req
  const edits = new Map<string, string | null>()
  if (httpVersion === '1.0') edits.set('transfer-encoding', null)
  if (httpVersion === '1.0' || !outgoing.shouldKeepAlive) {
    edits.set('connection', 'close').set('keep-alive', null)
    outgoing.once('finish', () => socket.end())
  }
  return editLines(lines, edits)
}

/** A client that is already connected can be shown only two faults: silence, and a reset. */
async function onTheWire(verdict: Verdict, client: Socket): Promise<Verdict> {
  if (verdict.type !== 'fail' || !verdict.fault || client.destroyed) return verdict
  if (verdict.fault !== 'timeout') client.resetAndDestroy()
  else await new Promise((resolve) => client.resume().once('end', resolve).once('close', resolve))
  return verdict
}

/**
 * Java's client and `curl --http2` offer an upgrade to HTTP/2 on ordinary requests. Node would hand
 * those over with their bodies unparsed, and Node 20 has no option to decline.
 */
function defineRequestClass(): typeof IncomingMessage {
  return class extends builtin('http').IncomingMessage {
    get upgrade(): boolean {
      return this.method === 'CONNECT' || isWebSocketHandshake(this)
    }

    set upgrade(_: boolean) {}
  }
}
