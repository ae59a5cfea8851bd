/**
 * Calls `listener` just before the app cancels a response's body, or hands it to code that may do so
 * unseen, such as a pipe. The app keeps the real response and the real stream.
 */
export function onCancel(response: Response, listener: () => void): void {
  const { body } = response
  if (!body?.getReader) return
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
  // Cloning gives both responses a new stream.
  wrap(response, 'clone', (call) => {
    const clone = call() as Response
    for (const each of [response, clone]) onCancel(each, listener)
    return clone
  })
}

function wrap(target: object, name: PropertyKey, around: (call: () => object) => unknown): void {
  const method: unknown = Reflect.get(target, name)
  if (typeof method !== 'function') return
  const value = (...args: unknown[]): unknown => around(() => Reflect.apply(method, target, args))
  Object.defineProperty(target, name, { value, configurable: true, writable: true })
}
