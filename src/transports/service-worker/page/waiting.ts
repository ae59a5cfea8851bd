import type { Command, Greeting } from '../protocol.ts'

/** A running worker replies within milliseconds, so this much silence means that it never will. */
const PATIENCE_MILLISECONDS = 5000

/** Resolves after a while, on a clock that a test's fake timers do not replace. */
export function realDelay(milliseconds: number): Promise<undefined> {
  return new Promise((resolve) => {
    AbortSignal.timeout(milliseconds).addEventListener('abort', () => resolve(undefined))
  })
}

/** Gives undefined if the promise takes too long. */
export function patiently<Value>(promise: Promise<Value>): Promise<Value | undefined> {
  return Promise.race([promise, realDelay(PATIENCE_MILLISECONDS)])
}

/** Resolves once a condition holds, checking it now and at each event of that type. */
export function until(target: EventTarget, type: string, holds: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!holds()) return
      target.removeEventListener(type, check)
      resolve()
    }
    // Not with `once`: zone.js drops a listener that adds itself again while it runs.
    target.addEventListener(type, check)
    check()
  })
}

/** Gives undefined if the worker stays silent, or is replaced before it replies. */
export async function command(
  worker: ServiceWorker,
  message: Command,
): Promise<Greeting | undefined> {
  const { port1, port2 } = new MessageChannel()
  const done = new AbortController()
  const reply = new Promise<Greeting | undefined>((resolve) => {
    const giveUpIfReplaced = (): void => {
      if (worker.state === 'redundant') resolve(undefined)
    }
    port1.onmessage = ({ data }) => resolve(data)
    worker.addEventListener('statechange', giveUpIfReplaced, { signal: done.signal })
    giveUpIfReplaced()
    if (worker.state !== 'redundant') worker.postMessage(message, [port2])
  })
  return patiently(reply).finally(() => {
    done.abort()
    port1.close()
  })
}

/** Resolves once the lock is held. It is released when the signal aborts. */
export function holdLock(name: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(name, { mode: 'shared' }, () => {
        resolve()
        return until(signal, 'abort', () => signal.aborted)
      })
      .catch(reject)
  })
}
