import { messageOf } from '../core/base/errors.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import type { JournalEntry } from '../core/journal/journal-entry.ts'
import type { MockApi } from '../core/mock/mock-api.ts'
import { readChoices, readVersioned, writeChoices } from './choices/choices-format.ts'
import { NO_CHOICES, type Choices } from './choices/choices.ts'
import { describeChoices } from './choices/describe.ts'
import { KEYS, load, save } from './choices/storage.ts'
import type { HarSupport } from './export/archive.ts'
import { stateOfSizes } from './log/body-size.ts'
import { PreservedLog } from './log/preserved-log.ts'
import { sparingApp } from './steering/own-handlers.ts'
import { Steering } from './steering/steering.ts'

export interface Notice {
  readonly text: string
  readonly isError?: boolean
  readonly isWarning?: boolean
  /** Shown in a box, for the user to select. */
  readonly toCopy?: string
}

/** `'setup'` is for the choices and handlers. It is rare, so controls are rebuilt for it alone. */
type Listener = (change: 'setup' | 'traffic' | 'notice') => void

/** In characters. The app needs its `localStorage` too. */
const LARGEST_SAVED_HAR = 1_000_000

/** The panel's state, apart from how it is shown. */
export class Session {
  readonly mock: MockApi
  readonly har: HarSupport
  readonly steering: Steering
  readonly log: PreservedLog
  choices = NO_CHOICES
  imported: { readonly name: string; readonly handlers: readonly AnyHandler[] } | undefined
  entries: readonly JournalEntry[] = []
  /** Why there are no entries to show, if the journal will not give any. */
  journalProblem: string | undefined
  notice: Notice | undefined
  readonly #listeners: Listener[] = []
  readonly #cleared = new WeakSet<JournalEntry>()
  #fingerprint = ''
  #loadedWith: { choices: string; imported: Session['imported'] } | undefined
  readonly #isSaved = { choices: true, har: true }

  constructor(mock: MockApi, har: HarSupport) {
    this.mock = mock
    this.har = har
    this.steering = new Steering(mock, () => this.#announce('setup'))
    this.log = new PreservedLog(har, this.steering, (text) => this.say({ text, isError: true }))
  }

  /** Calls the listener at once too. */
  subscribe(listener: Listener): void {
    this.#listeners.push(listener)
    listener('setup')
  }

  /** Takes up what the last page left. */
  restore(): void {
    this.restoreChoices()
    this.restoreHar()
    this.log.restore()
    this.#loadedWith = { choices: writeChoices(this.choices), imported: this.imported }
    this.readJournal()
  }

  /** Whether the page was loaded with other choices, and a reload would keep the present ones. */
  isWorthReloading(): boolean {
    const { choices, imported } = this.#loadedWith ?? {}
    const hasChanged = choices !== writeChoices(this.choices) || imported !== this.imported
    return hasChanged && this.#isSaved.choices && this.#isSaved.har
  }

  /** Applies what is saved. What cannot be read stays in storage until the user makes a choice. */
  restoreChoices(): void {
    this.choices = this.#read('choices', readChoices) ?? NO_CHOICES
    this.#isSaved.choices = true
    this.#apply()
  }

  restoreHar(): void {
    this.imported = this.#read('har', (json) => {
      const { name, text } = readVersioned(json)
      return { name: String(name), handlers: sparingApp(this.har.replay(String(text))) }
    })
    this.#isSaved.har = true
    this.#apply()
  }

  choose(choices: Choices): void {
    this.choices = choices
    const isEmpty = describeChoices(choices).length === 0
    const isSaved = save(KEYS.choices, isEmpty ? undefined : writeChoices(choices))
    this.#isSaved.choices = isSaved
    const text = 'This browser’s storage is full or blocked, so your choices last until a reload.'
    this.notice = isSaved ? undefined : { text, isError: true }
    this.#apply()
  }

  /** Throws if it is no HAR, and then changes nothing. */
  importHar(name: string, original: string): void {
    // A browser's HAR holds the user's session, which must not end up in storage or in a link.
    const text = this.har.redact(original)
    const handlers = sparingApp(this.har.replay(text))
    if (handlers.length === 0) throw new Error('It holds no request that can be replayed.')
    this.imported = { name, handlers }
    const fits = text.length <= LARGEST_SAVED_HAR
    const stored = fits ? JSON.stringify({ version: 1, name, text }) : undefined
    const isSaved = save(KEYS.har, stored) && fits
    this.#isSaved.har = isSaved
    const caveat = isSaved ? '' : ' It could not be saved, so it lasts until a reload.'
    this.notice = {
      text: `Replaying ${name}, with its credentials redacted.${caveat}`,
      isWarning: !isSaved,
    }
    this.#apply()
  }

  dropHar(): void {
    this.imported = this.notice = undefined
    this.#isSaved.har = save(KEYS.har, undefined)
    this.#apply()
  }

  say(notice: Notice | undefined): void {
    this.notice = notice
    this.#announce('notice')
  }

  /** Runs what the user asked for, and shows why if it fails. */
  async attempt(failure: string, action: () => unknown): Promise<void> {
    try {
      await action()
    } catch (error) {
      this.say({ text: `${failure} ${messageOf(error)}`, isError: true })
    }
  }

  /** Hides the requests so far. The journal keeps them, since the app's tests may ask for them. */
  clearRequests(): void {
    this.readJournal()
    for (const entry of this.entries) this.#cleared.add(entry)
    this.readJournal()
    if (this.log.isOn || this.log.earlier.length > 0) this.preserveLog(this.log.isOn)
  }

  preserveLog(isOn: boolean): void {
    this.log.reset(isOn)
    void this.log.catchUp(this.entries)
    this.#announce('traffic')
  }

  /** For when the page is about to end. It takes the requests that have no answer yet too. */
  finishLog(): Promise<void> {
    this.readJournal()
    return this.log.catchUp(this.entries, true)
  }

  /** Asking now and then costs a request nothing, as a listener for its events would. */
  readJournal(): void {
    try {
      const all = this.mock.requests(undefined, { partial: true })
      this.entries = all.filter((it) => !this.#cleared.has(it) && !this.#isAppFile(it))
      this.journalProblem = undefined
    } catch (error) {
      this.entries = []
      this.journalProblem = messageOf(error)
    }
    const fingerprint = this.journalProblem ?? `${stateOfSizes()} ${this.entries.map(stateOf)}`
    if (fingerprint === this.#fingerprint) return
    this.#fingerprint = fingerprint
    void this.log.catchUp(this.entries)
    this.#announce('traffic')
  }

  /** While offline, the app's own modules pass the handlers on their way out. */
  #isAppFile(entry: JournalEntry): boolean {
    return entry.outcome === 'passthrough' && this.steering.sourceOf(entry) === 'offline'
  }

  #read<Value>(kind: 'choices' | 'har', parse: (json: string) => Value): Value | undefined {
    const json = load(KEYS[kind])
    try {
      return json === undefined ? undefined : parse(json)
    } catch (error) {
      const text = `What is saved under ${KEYS[kind]} was not applied. ${messageOf(error)}`
      this.notice = { text, isError: true }
      return undefined
    }
  }

  #apply(): void {
    this.steering.apply(this.choices, this.imported?.handlers ?? [])
    this.#announce('setup')
  }

  #announce(change: Parameters<Listener>[0]): void {
    for (const listener of this.#listeners) listener(change)
  }
}

/** Changes whenever what is shown of the entry does, its frames aside. */
export function stageOf({ id, outcome, duration, handler }: JournalEntry): string {
  return `${id} ${outcome} ${duration !== undefined} ${handler !== undefined}`
}

export function stateOf(entry: JournalEntry): string {
  return `${stageOf(entry)} ${entry.frames?.length}`
}
