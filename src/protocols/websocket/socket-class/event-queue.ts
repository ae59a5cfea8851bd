/** Enough for an `await` on one event to come back and listen for the next. */
const TURNS_BETWEEN_EVENTS = 16

/**
 * Runs a socket's steps in order. A real socket has a task for each. These are microtasks, so that
 * no fake clock can hold them up, and one `setTimeout` in a test is always long enough.
 */
export class EventQueue {
  #tail: Promise<void> = Promise.resolve()

  add(step: () => void | Promise<void>): void {
    const done = this.#tail.then(step)
    this.#tail = done.then(pause, (error: unknown) => {
      // The error must be seen, and the steps after it must still run.
      void Promise.reject(error)
    })
  }
}

async function pause(): Promise<void> {
  for (let turn = 0; turn < TURNS_BETWEEN_EVENTS; turn++) await undefined
}
