import { logError } from '../../core/base/log.ts'
import { nodeGlobals } from '../../core/base/platform.ts'
import { realmState } from '../../core/base/realm-state.ts'
import { INTERCEPTION, STOP_CONNECTIONS } from '../../core/base/symbols.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import { willPass } from '../../core/dispatch/forecast.ts'
import { pinned, type Mock } from '../../core/dispatch/mock.ts'
import type { Ahead, Network } from '../../core/exchange/network.ts'
import { splitUrl } from '../../core/http/url.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import { noteStarted } from '../../core/state/current-mock.ts'
import { recordCoverageIfAsked } from '../../coverage/switch.ts'
import { installDomBodies } from '../node-dom/dom-bodies.ts'
import { reportSyncXhr } from '../xhr/sync-xhr.ts'
import { xhrTransport } from '../xhr/xhr-transport.ts'
import { isRealNode } from './builtins.ts'
import { currentAdapter, inThisContext, type Caller, type CaptureCaller } from './caller.ts'
import { adaptConstructorsToDom } from './dom-constructors.ts'
import { followExchanges } from './exchange-context.ts'
import { shieldFromFakeTimers } from './fake-timer-shield.ts'
import { interceptFetch } from './fetch/node-fetch-transport.ts'
import { noteRequest } from './fetch/own-lane.ts'
import { isMockedTarget, type Target } from './grpc/forecast.ts'
import { interceptGrpcDials } from './grpc/grpc-dials.ts'
import { httpTransport } from './http1/http-transport.ts'
import { http2Transport } from './http2/http2-transport.ts'
import { lendMissingGlobals } from './missing-globals.ts'
import { adaptToNodeFetchClasses } from './node-fetch-classes.ts'
import { hideOwnTraffic } from './own-traffic.ts'
import { ProcessHold } from './process-hold.ts'
import { passWithTicket } from './tickets.ts'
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

type Realm = { [INTERCEPTION]?: Interception; [STOP_CONNECTIONS]?: () => void }

/** Sends the process's requests to `mock`, ahead of those already listening. Returns how to stop. */
export function intercept(mock: Mock): () => void {
  recordCoverageIfAsked(mock)
  const interception = realmState(INTERCEPTION, start)
  interception.mocks = [mock, ...interception.mocks]
  const noteStopped = noteStarted(mock)
  return () => {
    noteStopped()
    interception.mocks = interception.mocks.filter((other) => other !== mock)
    if (interception.mocks.length > 0 || interception.ahead) return
    delete (globalThis as Realm)[INTERCEPTION]
    interception.stop()
  }
}

/** Sends the process's requests to `ahead` before its own mocks, for good. An earlier one stays in front. */
export function interceptAhead(ahead: Ahead): void {
  const interception = realmState(INTERCEPTION, start)
  const earlier = interception.ahead
  interception.ahead = earlier
    ? (request, askOwn) => earlier(request, () => ahead(request, askOwn))
    : ahead
}

function start(): Interception {
  const hold = new ProcessHold()
  const captureCaller: CaptureCaller = (options) => {
    const { mocks, ahead } = interception
    let next = options?.pinsHandlers ? mocks.map(pinned) : mocks
    const direct: Caller = {
      ask(request, decide = dispatch) {
        const asked = next
        next = mocks
        noteRequest(request)
        const askOwn = asked.length > 0 ? () => decide(asked, request) : undefined
        return hold.during(ahead?.(request, askOwn) ?? decide(asked, request))
      },
      willPass: (method, url) => !ahead && willPass(next, method, url),
      reportEscape(message) {
        logError(message)
        for (const mock of mocks) failuresOf(mock.scope()).add({ message })
      },
    }
    const adapter = currentAdapter()
    if (!adapter && options?.staysInContext) return direct
    const caller = inThisContext(direct)
    return adapter?.(caller) ?? caller
  }
  const network: Network = (request) => captureCaller({ staysInContext: true }).ask(request)
  // Handlers in another process cannot be asked before a call is made.
  const isMockedChannel = (target: Target): boolean =>
    Boolean(interception.ahead) || interception.mocks.some((mock) => isMockedTarget(mock, target))
  const isCovered = (url: string): boolean =>
    Boolean(interception.ahead) ||
    interception.mocks.some(({ settings }) => settings.covers(splitUrl(url)))

  const stop = installAll([
    () => () => hold.release(),
    followExchanges,
    lendMissingGlobals,
    shieldFromFakeTimers,
    installDomBodies,
    adaptToNodeFetchClasses,
    adaptConstructorsToDom,
    () => interceptFetch(network, captureCaller),
    () =>
      typeof XMLHttpRequest === 'undefined'
        ? () => {}
        : xhrTransport({
            aroundPass: passWithTicket,
            createDecoder: zlibDecoder,
            onSynchronous: (setup) => reportSyncXhr(interception.mocks, setup),
          })(network),
    // With no mocks it makes a real socket, whose handshake is a request like any other.
    () => interceptGlobalSocket(() => (interception.ahead ? [] : interception.mocks)),
    () =>
      isRealNode() ? interceptConnections(captureCaller, isCovered, isMockedChannel) : () => {},
  ])
  const interception: Interception = { mocks: [], stop }
  return interception
}

/** Returns how to undo them all. If one throws, the others are undone at once. */
function installAll(installers: ReadonlyArray<() => () => void>): () => void {
  const stops: Array<() => void> = []
  const stopAll = (): void => stops.forEach((stop) => stop())
  try {
    for (const install of installers) stops.unshift(install())
  } catch (error) {
    stopAll()
    throw error
  }
  return stopAll
}

/**
 * Node's modules outlive a Jest sandbox. A test file that never closed its server must not answer
 * the next file's requests, so the newest realm takes them over.
 */
function interceptConnections(
  captureCaller: CaptureCaller,
  isCovered: (url: string) => boolean,
  isMockedChannel: (target: Target) => boolean,
): () => void {
  const process = nodeGlobals() as Realm
  process[STOP_CONNECTIONS]?.()
  const stop = installAll([
    hideOwnTraffic,
    () => httpTransport(captureCaller),
    () => undiciTransport(captureCaller),
    () => http2Transport(captureCaller, isCovered),
    () => interceptGrpcDials(isMockedChannel),
  ])
  const stopAll = (): void => {
    if (process[STOP_CONNECTIONS] !== stopAll) return
    delete process[STOP_CONNECTIONS]
    stop()
  }
  return (process[STOP_CONNECTIONS] = stopAll)
}
