import { web } from '../../core/base/platform.ts'
import { builtin, isNodesOwn, isRealNode } from './builtins.ts'

const bridged = new WeakMap<AbortSignal, AbortSignal>()

/** A controller whose signal `Request` accepts, even where jsdom or a polyfill owns the global class. */
export function createAborter(): AbortController {
  const isGlobalAccepted =
    isNodesOwn(web.AbortController.prototype) || !isNodesOwn(web.Request.prototype)
  return isGlobalAccepted
    ? new web.AbortController()
    : builtin('util').transferableAbortController()
}

/** Node's `Request` refuses jsdom's signals, so one of Node's is made to follow. */
export function toNativeSignal(signal: AbortSignal): AbortSignal {
  if (isNodesOwn(signal) || !isNodesOwn(web.Request.prototype) || !isRealNode()) return signal
  if (typeof signal.addEventListener !== 'function') return signal
  if (!bridged.has(signal)) {
    const aborter = createAborter()
    if (signal.aborted) aborter.abort(signal.reason)
    else signal.addEventListener('abort', () => aborter.abort(signal.reason))
    bridged.set(signal, aborter.signal)
  }
  return bridged.get(signal)!
}
