import { messageOf } from '../../core/base/errors.ts'
import { entryOf } from '../../core/journal/entry-view.ts'
import { journalOf } from '../../core/journal/journal.ts'
import type { Recording } from '../../core/journal/recording.ts'
import type { Changes, WireRequest } from '../../steering/wire.ts'
import { byteCountOf, stateOfBody } from './journal-content.ts'
import type { SteeredMock } from './steered-mock.ts'

interface Mark {
  readonly serial: number
  state: string
  /** The one in which it last changed. */
  revision: number
}

/**
 * Tells each panel what has changed since it last asked. It looks at the journal only when asked,
 * so it costs a request nothing, and it keeps nothing for any one panel.
 */
export class ChangeFeed {
  readonly #steered: SteeredMock
  readonly #run: string = crypto.randomUUID()
  readonly #marks = new WeakMap<Recording, Mark>()
  readonly #cleared = new WeakSet<Recording>()
  #serials = 0
  #revision = 0
  #count = 0
  #setup = { version: -1, revision: 0 }

  constructor(steered: SteeredMock) {
    this.#steered = steered
  }

  /** Undefined if nothing has changed. A panel that knows another run is told everything. */
  since(run: string | null, revision: number, pageOrigin: string): Changes | undefined {
    const known = run === this.#run ? revision : 0
    const recordings = this.#takeStock()
    if (known === this.#revision) return undefined
    const { steering, problem } = this.#steered
    const markOf = (recording: Recording): Mark => this.#marks.get(recording)!
    return {
      run: this.#run,
      revision: this.#revision,
      setup:
        this.#setup.revision > known ? { ...steering.describe(pageOrigin), problem } : undefined,
      requests: recordings
        .filter((it) => markOf(it).revision > known)
        .map((it) => this.#describe(it, markOf(it).serial)),
      listed: toRanges(recordings.map((it) => markOf(it).serial)),
    }
  }

  /** Hides the requests so far from every panel. The journal keeps them, for the JSON API. */
  clear(): void {
    for (const recording of this.#listed()) this.#cleared.add(recording)
  }

  #listed(): Recording[] {
    const { mock, steering } = this.#steered
    const journal = journalOf(mock.scope())
    // Asking for these has the journal notice the clients that have given up.
    void journal.inFlight
    return journal.recordings.filter(
      (it) => !this.#cleared.has(it) && !steering.isAppFile(entryOf(it)),
    )
  }

  /** Starts a new revision if anything differs from the last look. */
  #takeStock(): Recording[] {
    const recordings = this.#listed()
    const next = this.#revision + 1
    const { version } = this.#steered
    if (version !== this.#setup.version) this.#setup = { version, revision: next }
    let hasChanged = this.#setup.revision === next || recordings.length !== this.#count
    for (const recording of recordings) {
      const mark = this.#marks.get(recording) ?? { serial: ++this.#serials, state: '', revision: 0 }
      const state = stateOf(recording)
      if (state === mark.state) continue
      this.#marks.set(recording, Object.assign(mark, { state, revision: next }))
      hasChanged = true
    }
    this.#count = recordings.length
    if (hasChanged) this.#revision = next
    return recordings
  }

  #describe(recording: Recording, serial: number): WireRequest {
    const entry = entryOf(recording)
    const { id, startedAt, duration, outcome, diagnosis, error, operation } = entry
    const { method, url, requestBody, responseHead: head, responseBody } = recording
    const stack = error instanceof Error ? (error.stack ?? '') : ''
    return {
      serial,
      id,
      side: this.#steered.sideOf(recording),
      startedAt,
      duration,
      outcome,
      answerer: this.#steered.steering.answererOf(entry),
      diagnosis,
      error: error === undefined ? undefined : { message: messageOf(error), stack },
      operation: operation && { type: operation.type, name: operation.name },
      frameCount: recording.frames?.length,
      decodedRevision: recording.visit.decodedRevision,
      request: {
        method,
        url: url.href,
        headers: [...entry.request.headers],
        body: stateOfBody(requestBody),
        size: byteCountOf(requestBody),
      },
      response: head && {
        status: head.status,
        statusText: head.statusText,
        headers: [...head.headers],
        body: stateOfBody(responseBody),
        size: byteCountOf(responseBody),
      },
    }
  }
}

/** Changes whenever what the panel is told of the recording does. */
function stateOf(recording: Recording): string {
  const { outcome, duration, handlers, size, visit, requestBody, responseBody } = recording
  const bodies = `${stateOfBody(requestBody)} ${stateOfBody(responseBody)}`
  return `${outcome} ${duration !== undefined} ${handlers.length} ${size} ${bodies} ${visit.decodedRevision}`
}

function toRanges(serials: readonly number[]): Array<[number, number]> {
  const ranges: Array<[number, number]> = []
  for (const serial of serials) {
    const last = ranges.at(-1)
    if (last?.[1] === serial - 1) last[1] = serial
    else ranges.push([serial, serial])
  }
  return ranges
}
