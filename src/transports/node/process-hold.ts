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
  #isReleased = false

  /** `work` must not reject. */
  during<Result>(work: Promise<Result>): Promise<Result> {
    if (this.#pending++ === 0 && !this.#isReleased) {
      this.#port ??= new (builtin('worker_threads').MessageChannel)().port1
      this.#port.ref()
    }
    void work.then(this.#settle)
    return work
  }

  release(): void {
    this.#isReleased = true
    this.#port?.unref()
    this.#port?.close()
  }

  readonly #settle = (): void => {
    if (--this.#pending === 0) this.#port?.unref()
  }
}
