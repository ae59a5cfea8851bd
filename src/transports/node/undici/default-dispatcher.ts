import { nodeGlobals } from '../../../core/base/platform.ts'

export interface Dispatcher {
  readonly closed?: boolean
  readonly destroyed?: boolean
  dispatch(options: object, handler: object): unknown
  destroy(): Promise<void>
}

/** Node's `fetch` reads the second from undici 8 on, and the first before. */
const SLOTS = ['undici.globalDispatcher.1', 'undici.globalDispatcher.2'].map(Symbol.for)

const verdicts = new WeakMap<object, boolean>()
let realm: Record<symbol, Dispatcher | undefined> | undefined
let version: number | undefined

/** The major version of the undici inside Node. */
export function undiciVersion(): number {
  return (version ??= Number.parseInt(process.versions.undici ?? '0'))
}

/** The dispatcher of Node's own `fetch`, if it is an `Agent` that nobody has configured. */
export function defaultDispatcher(): Dispatcher | undefined {
  realm ??= nodeGlobals() as object as NonNullable<typeof realm>
  const dispatcher = realm[SLOTS[undiciVersion() >= 8 ? 1 : 0]!]
  if (!dispatcher || dispatcher.closed || dispatcher.destroyed) return undefined
  if (!verdicts.has(dispatcher)) verdicts.set(dispatcher, isUnconfiguredAgent(dispatcher))
  // `compose()` gives a proxy of the agent, which differs only in this method.
  const isComposed = dispatcher.dispatch !== Object.getPrototypeOf(dispatcher).dispatch
  return verdicts.get(dispatcher) && !isComposed ? dispatcher : undefined
}

/** It reads private members. If their names change, no agent passes, which is the safe answer. */
function isUnconfiguredAgent(dispatcher: Dispatcher): boolean {
  const read = (name: string): unknown => {
    const symbols = Object.getOwnPropertySymbols(dispatcher)
    const key = symbols.find(({ description }) => description === name)
    return key && Reflect.get(dispatcher, key)
  }
  const options = read('options')
  return (
    dispatcher.constructor.name === 'Agent' &&
    (read('factory') as { name?: string } | undefined)?.name === 'defaultFactory' &&
    typeof options === 'object' &&
    Object.values(options!).every((value) => value === undefined || value === Infinity)
  )
}
