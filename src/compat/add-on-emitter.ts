import type { Any } from '../core/base/types.ts'
import { Emitter, type EventName } from '../core/dispatch/events.ts'

/** Events by name: each is its type or, as in `LifeCycleEventsMap`, a list of that one type. */
export type EventMap = Record<string, Any>

type EventOf<Entry> = Entry extends [infer Event] ? Event : Entry

type Listener<Entry> = (event: EventOf<Entry>) => unknown

class OpenEmitter extends Emitter {
  protected override knows(): boolean {
    return true
  }
}

/** The emitter that add-ons expect of `SetupApi`: it takes events ready-made, under any name. */
export class AddOnEmitter<Events extends EventMap> {
  readonly #emitter = new OpenEmitter()

  on<Name extends keyof Events & string>(
    name: Name,
    listener: Listener<Events[Name]>,
    options?: { once?: boolean; signal?: AbortSignal },
  ): this {
    this.#emitter.on(name, listener, options)
    return this
  }

  once<Name extends keyof Events & string>(name: Name, listener: Listener<Events[Name]>): this {
    return this.on(name, listener, { once: true })
  }

  removeListener<Name extends keyof Events & string>(
    name: Name,
    listener: Listener<Events[Name]>,
  ): void {
    this.#emitter.removeListener(name, listener)
  }

  removeAllListeners(name?: keyof Events & string): void {
    this.#emitter.removeAllListeners(name)
  }

  /** Takes a name and an event or, as later releases of msw 2 do, an event with a `type`. */
  emit<Name extends keyof Events & string>(name: Name, event: EventOf<Events[Name]>): boolean
  emit(event: { type: string }): boolean
  emit(first: string | { type: string; data?: unknown }, second?: unknown): boolean {
    const name = (typeof first === 'string' ? first : first.type) as EventName
    const hasListeners = this.#emitter.has(name)
    // A `MessageEvent` has its data on its prototype, where copying would miss it.
    const event = typeof first === 'string' ? second : { ...first, data: first.data }
    this.#emitter.emit(name, () => event as never)
    return hasListeners
  }
}
