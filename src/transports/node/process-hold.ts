import type { MessagePort } from 'node:worker_threads'
import { builtin } from './builtins.ts'

/**
 * Keeps the process alive while a handler is at work, as a real request's socket would. Otherwise
 * a client's timeout, whose timer does not, would never fire on `delay('infinite')`.
 */
export class ProcessHold {
  /** A port rather than a timer, because fake timers leave it alone. */
  #port: MessagePort | undefined
  #pending = 0
  #isCheckDue = false
  #isReleased = false

  /** `work` must not reject. */
  during<Result>(work: Promise<Result>): Promise<Result> {
    this.#pending++
    void work.then(this.#settle)
    // Most handlers answer within this turn of the event loop, and so need no port.
    if (!this.#isCheckDue) void builtin('timers/promises').scheduler.yield().then(this.#check)
    this.#isCheckDue = true
    return work
  }

  release(): void {
    this.#isReleased = true
    this.#port?.unref()
    this.#port?.close()
  }

  readonly #check = (): void => {
    this.#isCheckDue = false
    if (this.#pending === 0 || this.#isReleased) return
    this.#port ??= new (builtin('worker_threads').MessageChannel)().port1
    this.#port.ref()
  }

  readonly #settle = (): void => {
    if (--this.#pending === 0) this.#port?.unref()
  }
}
