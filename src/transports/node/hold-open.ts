import type { MessagePort } from 'node:worker_threads'
import type { Network } from '../../core/network.ts'
import { builtin } from './builtins.ts'

/**
 * Keeps the process alive while a handler is at work, as a real request's socket would. Otherwise
 * a client's timeout, whose timer does not, would never fire on `delay('infinite')`.
 */
export function holdOpen(network: Network): { network: Network; release(): void } {
  // A port rather than a timer, because fake timers leave it alone.
  let port: MessagePort | undefined
  let pending = 0
  let isReleased = false

  const settle = (): void => {
    if (--pending === 0) port?.unref()
  }
  return {
    network(request) {
      const verdict = network(request)
      if (pending++ === 0 && !isReleased) {
        port ??= new (builtin('worker_threads').MessageChannel)().port1
        port.ref()
      }
      void verdict.then(settle)
      return verdict
    },
    release(): void {
      isReleased = true
      port?.unref()
      port?.close()
    },
  }
}
