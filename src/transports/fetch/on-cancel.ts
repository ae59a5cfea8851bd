/**
 * Calls `listener` just before the app cancels a response's body, or hands it to code that may do so
 * unseen, such as a pipe. The app keeps the real response and the real stream.
 */
export function onCancel(response: Response, listener: () => void): void {
  if (!response.body?.getReader) return
  watchStream(response.body, listener)
  wrap(response, 'clone', (call) => {
    const clone = call() as Response
    // Cloning gives the first response a new stream too.
    watchStream(response.body!, listener)
    onCancel(clone, listener)
    return clone
  })
}

function watchStream(body: ReadableStream, listener: () => void): void {
  const before = (target: object, name: PropertyKey): void =>
    wrap(target, name, (call) => (listener(), call()))

  for (const name of ['cancel', 'pipeTo', 'pipeThrough', 'tee', 'values', Symbol.asyncIterator]) {
    before(body, name)
  }
  wrap(body, 'getReader', (call) => {
    const reader = call()
    before(reader, 'cancel')
    return reader
  })
}

function wrap(target: object, name: PropertyKey, around: (call: () => object) => unknown): void {
  const method: unknown = Reflect.get(target, name)
  if (typeof method !== 'function') return
  const value = (...args: unknown[]): unknown => around(() => Reflect.apply(method, target, args))
  Object.defineProperty(target, name, { value, configurable: true, writable: true })
}
