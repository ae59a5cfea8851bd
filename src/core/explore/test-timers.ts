// A test that waits on a timer is not waiting for the network, and may make more requests.
// user-event waits on one of 0 ms between two keystrokes, and a test advances a fake clock past a debounce.
import { afterRealTime, isFakeTimer } from '../base/real-timers.ts'

/**
 * A longer timer is taken for a time limit, or for the polling of `findBy…` or `expect.poll`, and
 * is not awaited.
 */
const SHORT_MILLISECONDS = 20
/**
 * The most time spent on short timers, since an animation never stops setting them. `findBy…` gives
 * up after a second.
 */
const PATIENCE_MILLISECONDS = 300

/** The clock behind Jest's, Vitest's and Sinon's fake timers. */
interface FakeClock {
  duringTick?: boolean
  [method: string]: unknown
}

const ADVANCES = ['tickAsync', 'nextAsync', 'runAllAsync', 'runToLastAsync']

/** Explorations may run side by side, and share the wrappers. */
const watchers = new Set<TestTimers>()
const wrappers = new WeakSet<object>()
const undos: Array<() => void> = []
let advancing = 0

export class TestTimers {
  /** The delays of the short timers that were set since the last wait. */
  readonly #delays = new Set<number>()
  /** The delays of timers that keep coming. */
  readonly #endless = new Set<number>()
  #patience = PATIENCE_MILLISECONDS

  constructor() {
    watchers.add(this)
    this.followFakeClock()
    if (isFakeTimer(setTimeout)) return
    wrap(globalThis, 'setTimeout', (call, [, milliseconds]) => {
      const delay = Number(milliseconds) || 0
      if (delay <= SHORT_MILLISECONDS) for (const it of watchers) it.#delays.add(delay)
      return call()
    })
  }

  /** Called for every request, since each run may install a fake clock of its own. */
  followFakeClock(): void {
    for (const name of ADVANCES) {
      wrap(fakeClock(), name, (call) => {
        advancing++
        return Promise.resolve(call()).finally(() => advancing--)
      })
    }
  }

  renewPatience(): void {
    this.#patience = PATIENCE_MILLISECONDS
  }

  /** Resolves once it is worth asking again. Gives undefined if the test waits on no timer. */
  pending(): Promise<void> | undefined {
    const delays = [...this.#delays].filter((delay) => !this.#endless.has(delay))
    this.#delays.clear()
    // An advance that began before the clock was followed shows only in `duringTick`.
    if (advancing > 0 || fakeClock()?.duringTick) delays.push(0)
    if (delays.length === 0 || this.#patience <= 0) return undefined
    const longest = Math.max(...delays)
    this.#patience -= Math.max(longest, 1)
    if (this.#patience <= 0 && longest > 0) this.#endless.add(longest)
    return new Promise((resolve) => afterRealTime(longest, resolve))
  }

  stop(): void {
    watchers.delete(this)
    if (watchers.size === 0) for (const undo of undos.splice(0)) undo()
  }
}

function fakeClock(): FakeClock | undefined {
  return (setTimeout as { clock?: FakeClock }).clock
}

function wrap(
  owner: Record<string, unknown> | undefined,
  name: string,
  around: (call: () => unknown, args: unknown[]) => unknown,
): void {
  const original = owner?.[name]
  if (!owner || typeof original !== 'function' || wrappers.has(original)) return
  const wrapper = new Proxy(original, {
    apply: (target, self, args) => around(() => Reflect.apply(target, self, args), args),
  })
  wrappers.add(wrapper)
  owner[name] = wrapper
  undos.push(() => owner[name] === wrapper && (owner[name] = original))
}
