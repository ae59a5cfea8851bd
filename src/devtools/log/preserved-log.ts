import { messageOf } from '../../core/base/errors.ts'
import { redactText } from '../../sources/har/redact-har.ts'
import { KEYS, load, save } from '../choices/storage.ts'
import { isRedacted } from '../export/archive.ts'
import { lightEntry } from '../export/light-entry.ts'
import { writeHar } from '../export/write-har.ts'
import type { Entry } from './entry.ts'
import { readLog, toKept, writeLog, type KeptRequest } from './log-format.ts'
import { originOf, type EarlierEntry } from './origin.ts'

const MOST_REQUESTS = 200
/** The app needs its `sessionStorage` too. */
const MOST_CHARACTERS = 500_000
const MOST_ISSUERS = 20

/** Keeps the list across a reload. Redacting takes time, so it saves as it goes, not as the page ends. */
export class PreservedLog {
  isOn = false
  /** What was saved when the page loaded, or when the journal was last lost. */
  earlier: readonly EarlierEntry[] = []
  readonly #onProblem: (text: string) => void
  #kept: readonly KeptRequest[] = []
  #taken = new WeakSet<Entry>()
  /** Answers that held a credential. With them, it is recognised wherever a later request has it. */
  #issuers: readonly Entry[] = []
  #work: Promise<void> = Promise.resolve()

  constructor(onProblem: (text: string) => void) {
    this.#onProblem = onProblem
  }

  restore(): void {
    const json = load(KEYS.log)
    if (json === undefined) return
    try {
      const { requests, entries } = readLog(json)
      this.#kept = requests
      this.earlier = entries
      this.isOn = true
    } catch (error) {
      this.#onProblem(`What is saved under ${KEYS.log} is not shown. ${messageOf(error)}`)
    }
  }

  /** Either way it starts afresh, and what was saved is removed. */
  reset(isOn: boolean): void {
    this.isOn = isOn
    this.earlier = this.#kept = []
    this.#taken = new WeakSet()
    if (isOn) this.#save()
    else save(KEYS.log, undefined)
  }

  /** Saves the requests that have been answered since, or all of them if the page is about to end. */
  catchUp(entries: readonly Entry[], isLeaving = false): Promise<void> {
    if (!this.isOn) return this.#work
    const taken = this.#taken
    const keptIds = new Set(this.#kept.map(({ id }) => id))
    const fresh = entries
      .slice(-MOST_REQUESTS)
      .filter(
        (it) => !taken.has(it) && !keptIds.has(it.id) && (isLeaving || it.duration !== undefined),
      )
    if (fresh.length === 0) return this.#work
    for (const entry of fresh) taken.add(entry)
    const keep = async (): Promise<void> => {
      const redacted = await this.#redact(fresh)
      // The user has cleared the log, or switched it off, in the meantime.
      if (taken !== this.#taken) return
      this.#kept = [...this.#kept, ...redacted].sort((a, b) => a.startedAt - b.startedAt)
      this.#save()
    }
    this.#work = this.#work
      .then(keep)
      .catch((error) => this.#onProblem(`The log was not saved. ${messageOf(error)}`))
    return this.#work
  }

  async #redact(entries: readonly Entry[]): Promise<KeptRequest[]> {
    const { log } = await writeHar([...this.#issuers, ...entries].map(lightEntry))
    const redacted = log.entries.slice(this.#issuers.length)
    const issuers = entries.filter((_, at) => isRedacted(redacted[at]!.response))
    this.#issuers = [...this.#issuers, ...issuers].slice(-MOST_ISSUERS)
    return entries.map((entry, at) => {
      const origin = originOf(entry)
      return toKept(entry, redacted[at]!, {
        ...origin,
        answerer: redactText(origin.answerer),
      })
    })
  }

  /** Drops the oldest requests until the rest fit. */
  #save(): void {
    for (let kept = this.#kept.slice(-MOST_REQUESTS); ;) {
      const json = writeLog(kept)
      if (json.length <= MOST_CHARACTERS && save(KEYS.log, json)) {
        this.#kept = kept
        return
      }
      if (kept.length === 0) break
      kept = kept.slice(Math.ceil(kept.length / 4))
    }
    this.isOn = false
    this.#onProblem('This browser’s storage is full or blocked, so the log cannot be preserved.')
  }
}
