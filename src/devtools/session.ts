import { messageOf } from '../core/base/errors.ts'
import { NO_CHOICES, type Choices } from '../steering/choices.ts'
import type { Setup } from '../steering/views.ts'
import { describeChoices } from './choices/describe.ts'
import type { MockLink, Notice } from './link/mock-link.ts'
import { stateOfSizes } from './log/body-size.ts'
import { stateOf, type Entry } from './log/entry.ts'
import { PreservedLog } from './log/preserved-log.ts'

/** `'setup'` is for the choices and handlers. It is rare, so controls are rebuilt for it alone. */
type Listener = (change: 'setup' | 'traffic' | 'notice') => void

const NO_SETUP: Setup = { choices: NO_CHOICES, handlers: [], scenarios: [], rivals: [] }

/** The panel's state, apart from how it is shown and where its mock runs. */
export class Session {
  readonly link: MockLink
  /** Whether the panel has a page to itself, with no app around it. */
  readonly fillsPage: boolean
  readonly log: PreservedLog = new PreservedLog((text) => this.say({ text, isError: true }))
  notice: Notice | undefined
  readonly #listeners: Listener[] = []
  #fingerprint = ''
  #loadedWith: string | undefined

  constructor(link: MockLink, fillsPage: boolean) {
    this.link = link
    this.fillsPage = fillsPage
  }

  get setup(): Setup {
    return this.link.setup ?? NO_SETUP
  }

  get choices(): Choices {
    return this.setup.choices
  }

  /** The requests that the journal holds. */
  get entries(): readonly Entry[] {
    return this.link.entries
  }

  /** Those of the preserved log first. A journal in another process may still hold some of them. */
  get allEntries(): readonly Entry[] {
    const { entries, log } = this
    if (log.earlier.length === 0) return entries
    const held = new Set(entries.map(({ id }) => id))
    return [...log.earlier.filter(({ id }) => !held.has(id)), ...entries]
  }

  /** Calls the listener at once too. */
  subscribe(listener: Listener): void {
    this.#listeners.push(listener)
    listener('setup')
  }

  /** Takes up what the last page left, and follows the mock until `signal` aborts. */
  start(signal: AbortSignal): void {
    const { link, log } = this
    link.start(
      {
        onSetup: () => this.#announce('setup'),
        onEntries: () => this.#noteEntries(),
        onJournalLost: () => log.restore(),
        onNotice: (notice) => this.say(notice),
      },
      signal,
    )
    log.restore()
    this.subscribe(() => (this.#loadedWith ??= link.setup && stateOfChoices(link.setup)))
    void link.refresh()
    const timer = setInterval(() => document.hidden || link.refresh(), link.pollMilliseconds)
    signal.addEventListener('abort', () => clearInterval(timer))
  }

  /** Whether the app was loaded with other choices, and a reload would keep the present ones. */
  isWorthReloading(): boolean {
    const { setup, outlastsReload } = this.link
    if (this.fillsPage || !setup || !outlastsReload) return false
    return this.#loadedWith !== stateOfChoices(setup)
  }

  /** Gives whether the mock took the choices. If it did not, a notice says why. */
  choose(choices: Choices): Promise<boolean> {
    this.say(undefined)
    return this.attempt('The choice was not made.', () => this.link.choose(choices))
  }

  /** Throws if it is no HAR, and then changes nothing. */
  async importHar(name: string, text: string): Promise<void> {
    await this.link.setHar({ name, text })
    const isSaved = this.link.outlastsReload
    const caveat = isSaved ? '' : ' It could not be saved, so it lasts until a reload.'
    this.say({
      text: `Replaying ${name}, with its credentials redacted.${caveat}`,
      isWarning: !isSaved,
    })
  }

  dropHar(): void {
    this.say(undefined)
    void this.attempt('The HAR was not removed.', () => this.link.setHar(undefined))
  }

  say(notice: Notice | undefined): void {
    this.notice = notice
    this.#announce('notice')
  }

  /** Runs what the user asked for, and shows why if it fails. Gives whether it worked. */
  async attempt(failure: string, action: () => unknown): Promise<boolean> {
    try {
      await action()
      return true
    } catch (error) {
      this.say({ text: `${failure} ${messageOf(error)}`, isError: true })
      return false
    }
  }

  async clearRequests(): Promise<void> {
    if (!(await this.attempt('The list was not cleared.', () => this.link.clearEntries()))) return
    if (this.log.isOn || this.log.earlier.length > 0) this.preserveLog(this.log.isOn)
  }

  preserveLog(isOn: boolean): void {
    this.log.reset(isOn)
    void this.log.catchUp(this.entries)
    this.#announce('traffic')
  }

  /** For when the page is about to end. It takes the requests that have no answer yet too. */
  finishLog(): Promise<void> {
    void this.link.refresh()
    // A request in another process does not end with the page, so the next page keeps its answer.
    return this.log.catchUp(
      this.entries.filter(({ remote }) => !remote),
      true,
    )
  }

  #noteEntries(): void {
    const { entries, journalProblem } = this.link
    const fingerprint = journalProblem ?? `${stateOfSizes()} ${entries.map(stateOf)}`
    if (fingerprint === this.#fingerprint) return
    this.#fingerprint = fingerprint
    void this.log.catchUp(entries)
    this.#announce('traffic')
  }

  #announce(change: Parameters<Listener>[0]): void {
    for (const listener of this.#listeners) listener(change)
  }
}

/** The same for the same choices, however their fields came to be ordered. */
function stateOfChoices({ choices, har }: Setup): string {
  return JSON.stringify([har, describeChoices(choices).map(({ text, reply }) => [text, reply])])
}
