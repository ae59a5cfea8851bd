import { Scope, type Slot } from '../scope/scope.ts'
import type { Recording, RecordingKeeper } from './recording.ts'
import { Traces, type Trace } from './traces.ts'

export interface JournalLimits {
  /**
   * How many requests the journal keeps.
   * @default 1000
   */
  maxEntries?: number
  /**
   * How many bytes of bodies, decoded messages and frames the journal keeps.
   * @default 32 MB
   */
  maxBytes?: number
}

const JOURNAL: Slot<Journal> = {
  name: 'journal',
  create: () => new Journal(),
  halt: (journal, reason) => journal.abortAll(reason),
  reset: (journal) => journal.clear(),
}

export function journalOf(scope: Scope): Journal {
  return scope.get(JOURNAL)
}

/** The requests of one scope, oldest first. */
export class Journal implements RecordingKeeper {
  // Arrays, because a set that changes with every request keeps the garbage collector busy.
  #kept: Recording[] = []
  #bytes = 0
  #limits: Required<JournalLimits> | undefined
  #inFlight: Recording[] = []
  readonly #listeners = new Set<() => void>()
  #traces = new Traces()
  /** The recordings that `waitForRequest()` has given out. */
  awaited: WeakSet<Recording> = new WeakSet()

  /**
   * One callback for each pending wait, such as `idle()`. A reset calls them to cut the waits
   * short.
   */
  readonly waits: Set<() => void> = new Set()
  /** Called when the test starts to wait for the network. */
  onWait: (() => void) | undefined
  /** Called on `reset()` and on `resetHandlers()`. */
  onClear: (() => void) | undefined

  get recordings(): Recording[] {
    return [...this.#kept]
  }

  /**
   * The incomplete requests, kept or not. Reading this also marks as aborted each request whose
   * client has given up.
   */
  get inFlight(): Recording[] {
    for (const recording of this.#inFlight.slice()) recording.watchClient()
    return [...this.#inFlight]
  }

  /** With no `limits` the journal is off, and the recording only counts as in flight until it is complete. */
  add(recording: Recording, limits: Required<JournalLimits> | undefined): void {
    this.#inFlight.push(recording)
    this.#limits = limits
    recording.joinKeeper(this, limits !== undefined)
    if (!limits) return
    this.#kept.push(recording)
    this.#bytes += recording.size
    this.#trim()
  }

  onChange(recording: Recording, grownBy: number): void {
    if (grownBy !== 0 && this.#kept.lastIndexOf(recording) !== -1) {
      this.#bytes += grownBy
      this.#trim()
    }
    if (!recording.isComplete || !remove(this.#inFlight, recording)) return
    for (const listener of this.#listeners) listener()
  }

  forget(recording: Recording): void {
    if (remove(this.#kept, recording)) this.#bytes -= recording.size
    remove(this.#inFlight, recording)
    for (const listener of this.#listeners) listener()
  }

  /** Calls back whenever a request is complete. Returns how to stop. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  /** Resolves once the request has an answer, or never will. */
  whenAnswered(recording: Recording): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => void (this.#inFlight.includes(recording) || (stop(), resolve()))
      const stop = this.subscribe(check)
      check()
    })
  }

  /** Notes that the test waits. `cutShort` resolves if the test ends or resets the mocks meanwhile. */
  during<Result>(wait: (cutShort: Promise<void>) => Promise<Result>): Promise<Result> {
    let cut!: () => void
    const waiting = wait(new Promise((resolve) => (cut = resolve)))
    this.waits.add(cut)
    this.onWait?.()
    return waiting.finally(() => this.waits.delete(cut))
  }

  /** Whether a recording that was dropped might pass a test. */
  mayHaveDropped(test: (trace: Trace) => boolean): boolean {
    return this.#traces.maySatisfy(test)
  }

  clear(): void {
    this.onClear?.()
    this.cutWaitsShort()
    for (const recording of this.#kept) recording.release()
    this.#kept = []
    this.#bytes = 0
    this.#traces = new Traces()
    // A `waitForRequest()` left over from before keeps the old set, so it cannot take a later wait's request.
    this.awaited = new WeakSet()
  }

  /** Aborts every request and stream that is still going, and forgets those on the real network. */
  abortAll(reason: Error): void {
    this.cutWaitsShort()
    for (const recording of [...this.#inFlight, ...this.#kept]) recording.abort(reason)
    this.#inFlight = []
    for (const listener of this.#listeners) listener()
  }

  cutWaitsShort(): void {
    for (const cut of this.waits) cut()
    this.waits.clear()
  }

  #trim(): void {
    const { maxEntries, maxBytes } = this.#limits ?? { maxEntries: Infinity, maxBytes: Infinity }
    while (this.#kept.length > maxEntries || (this.#bytes > maxBytes && this.#kept.length > 0)) {
      const oldest = this.#kept.shift()!
      this.#bytes -= oldest.size
      oldest.release()
      // Otherwise a request that its client has abandoned would stay in flight for ever.
      oldest.watchClient()
      this.#traces.add(oldest, !this.awaited.has(oldest))
    }
  }
}

function remove(recordings: Recording[], recording: Recording): boolean {
  const position = recordings.indexOf(recording)
  if (position === -1) return false
  // These two are far cheaper than `splice`, and most requests end first or last.
  if (position === recordings.length - 1) recordings.pop()
  else if (position === 0) recordings.shift()
  else recordings.splice(position, 1)
  return true
}
