import type { TestLink } from './protocol.ts'

/** Lets the test wait until the app has had its answers, and the chance to act on them. */
export function countCalls({ calls }: TestLink): void {
  let pending = 0
  const { send } = XMLHttpRequest.prototype
  const realFetch = globalThis.fetch

  function counted<Result>(work: Promise<Result>): Promise<Result> {
    pending++
    // The caller gets the new promise, so that a rejection which it ignores is still reported.
    return work.finally(() => pending--)
  }

  globalThis.fetch = function fetch(input, init) {
    return counted(realFetch(input, init))
  }
  XMLHttpRequest.prototype.send = function (body): void {
    let end!: () => void
    void counted(new Promise<void>((resolve) => (end = resolve)))
    this.addEventListener('loadend', end, { once: true })
    try {
      send.call(this, body)
    } catch (error) {
      end()
      throw error
    }
  }
  for (const name of ['arrayBuffer', 'blob', 'formData', 'json', 'text'] as const) {
    const read: () => Promise<unknown> = Response.prototype[name]
    Response.prototype[name] = function (this: Response) {
      return counted(read.call(this))
    } as never
  }

  /** Not a timer, which Playwright's clock may have stopped. */
  function nextTask(): Promise<void> {
    const { port1, port2 } = new MessageChannel()
    port2.postMessage(null)
    return new Promise((resolve) => (port1.onmessage = () => resolve(port1.close())))
  }

  calls.pendingCalls = async () => {
    // An answer leads to a read of its body, that to a render, and that to an effect.
    for (let task = 0; task < 3; task++) await nextTask()
    return pending
  }
}
