// While a channel connects, grpc-js queues its calls, and later starts them all in the async context
// of the first. Concurrent tests that share a client would then all meet the first test's handlers.
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'

type Methods = Record<string, (call: object) => void>

const CHANNEL_FILE = /grpc-js[\\/]build[\\/]src[\\/]internal-channel\.js$/

/** Each method of a channel that queues a call, and the call's method that takes it up again. */
const QUEUES = { queueCallForConfig: 'getConfig', queueCallForPick: 'doPick' }

/** Has each queued call go on in the async context in which it was made. */
export class QueuedCalls {
  readonly #restores = new Map<Methods, Array<() => void>>()

  /** Takes in each copy of grpc-js that Node has loaded by now. */
  follow(): void {
    const { cache } = builtin('module').createRequire(process.execPath)
    for (const file in cache) {
      const prototype: Methods | undefined = CHANNEL_FILE.test(file)
        ? cache[file]?.exports.InternalChannel?.prototype
        : undefined
      if (!prototype || this.#restores.has(prototype)) continue
      const queues = Object.entries(QUEUES).filter(([queue]) => queue in prototype)
      this.#restores.set(
        prototype,
        queues.map(([queue, resume]) => keepContext(prototype, queue, resume)),
      )
    }
  }

  stop(): void {
    for (const restore of [...this.#restores.values()].flat()) restore()
  }
}

function keepContext(channel: Methods, queue: string, resume: string): () => void {
  const { AsyncResource } = builtin('async_hooks')
  const original = channel[queue]!
  return patch(channel, queue, function (this: unknown, call: object): void {
    // From the class, because a call may be queued many times.
    const goOn = (Object.getPrototypeOf(call) as Record<string, (() => void) | undefined>)[resume]
    if (goOn) Reflect.set(call, resume, AsyncResource.bind(goOn.bind(call)))
    original.call(this, call)
  })
}
