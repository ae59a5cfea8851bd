import { dispatch } from '../../core/dispatch.ts'
import type { IncomingRequest } from '../../core/exchange.ts'
import type { Mock } from '../../core/mock.ts'
import type { Ahead, Network, Verdict } from '../../core/network.ts'
import { nodeGlobals } from '../../core/platform.ts'
import { fetchTransport } from '../fetch/fetch-transport.ts'
import { installDomBodies } from '../node-dom/dom-bodies.ts'
import { reportSyncXhr } from '../xhr/sync-xhr.ts'
import { xhrTransport } from '../xhr/xhr-transport.ts'
import { toNativeSignal } from './abort.ts'
import { isRealNode } from './builtins.ts'
import { inThisContext, type CaptureCaller } from './caller.ts'
import { adaptConstructorsToDom } from './dom-constructors.ts'
import { followExchanges } from './exchange-context.ts'
import { fetchFault } from './faults/play.ts'
import { httpTransport } from './http1/http-transport.ts'
import { http2Transport } from './http2/http2-transport.ts'
import { lendMissingGlobals } from './missing-globals.ts'
import { issueTicket, redeemTicket } from './pass-tickets.ts'
import { ProcessHold } from './process-hold.ts'
import { shieldBodiesFromFakeMicrotasks } from './real-microtasks.ts'
import { undiciTransport } from './undici/undici-transport.ts'
import { interceptGlobalSocket } from './websocket/global-socket.ts'
import { zlibDecoder } from './zlib-decoder.ts'

/** The transports of one realm, and the servers that share them. */
interface Interception {
  /** The newest first. Replaced, never changed, so that a request keeps the list it began with. */
  mocks: readonly Mock[]
  ahead?: Ahead
  stop(): void
}

// Registered, so that the ESM and CommonJS builds share one set of patches.
const INTERCEPTION = Symbol.for('standin.node.interception')
const STOP_CONNECTIONS = Symbol.for('standin.node.stop-connections')

type Realm = { [INTERCEPTION]?: Interception; [STOP_CONNECTIONS]?: () => void }

/** Sends the process's requests to `mock`, ahead of those already listening. Returns how to stop. */
export function intercept(mock: Mock): () => void {
  const realm = globalThis as Realm
  const interception = (realm[INTERCEPTION] ??= start())
  interception.mocks = [mock, ...interception.mocks]
  return () => {
    interception.mocks = interception.mocks.filter((other) => other !== mock)
    if (interception.mocks.length > 0 || interception.ahead) return
    delete realm[INTERCEPTION]
    interception.stop()
  }
}

/** Sends the process's requests to `ahead` first, for good. */
export function interceptAhead(ahead: Ahead): void {
  const interception = ((globalThis as Realm)[INTERCEPTION] ??= start())
  interception.ahead = ahead
}

function start(): Interception {
  const hold = new ProcessHold()
  const ask = (
    mocks: readonly Mock[],
    request: IncomingRequest,
    decide = dispatch,
  ): Promise<Verdict> =>
    hold.during(
      interception.ahead?.(request, mocks.length > 0 ? () => decide(mocks, request) : undefined) ??
        decide(mocks, request),
    )
  const network: Network = (request) => ask(interception.mocks, request)
  const captureCaller: CaptureCaller = () => {
    const { mocks } = interception
    return inThisContext((request, decide) => redeemTicket(request) ?? ask(mocks, request, decide))
  }

  const clientOptions = { aroundPass: issueTicket, createDecoder: zlibDecoder }
  const stops = [
    () => hold.release(),
    followExchanges(),
    lendMissingGlobals(),
    shieldBodiesFromFakeMicrotasks(),
    installDomBodies(),
    adaptConstructorsToDom(),
    fetchTransport({ ...clientOptions, adaptSignal: toNativeSignal, translateFault: fetchFault })(
      network,
    ),
    xhrTransport({
      ...clientOptions,
      onSynchronous: (setup) => reportSyncXhr(interception.mocks, setup),
    })(network),
    // With no mocks it makes a real socket, whose handshake is a request like any other.
    interceptGlobalSocket(() => (interception.ahead ? [] : interception.mocks)),
  ]
  if (isRealNode()) stops.push(interceptConnections(captureCaller))

  const interception: Interception = {
    mocks: [],
    stop: () => stops.reverse().forEach((stop) => stop()),
  }
  return interception
}

/**
 * Node's modules outlive a Jest sandbox. A test file that never closed its server must not answer
 * the next file's requests, so the newest realm takes them over.
 */
function interceptConnections(captureCaller: CaptureCaller): () => void {
  const process = nodeGlobals() as Realm
  process[STOP_CONNECTIONS]?.()
  const stops = [httpTransport, undiciTransport, http2Transport].map((install) =>
    install(captureCaller),
  )
  const stopAll = (): void => {
    if (process[STOP_CONNECTIONS] !== stopAll) return
    delete process[STOP_CONNECTIONS]
    for (const stop of stops) stop()
  }
  return (process[STOP_CONNECTIONS] = stopAll)
}
