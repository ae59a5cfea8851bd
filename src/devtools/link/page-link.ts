import { messageOf } from '../../core/base/errors.ts'
import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { readChoices, readVersioned, writeChoices } from '../../steering/choices-format.ts'
import { NO_CHOICES, type Choices } from '../../steering/choices.ts'
import {
  importHar,
  replayHar,
  type HarFile,
  type ImportedHar,
} from '../../steering/imported-har.ts'
import { Steering } from '../../steering/steering.ts'
import type { Setup } from '../../steering/views.ts'
import { describeChoices } from '../choices/describe.ts'
import { KEYS, load, save } from '../choices/storage.ts'
import type { Entry } from '../log/entry.ts'
import { sendAgain } from '../log/send-again.ts'
import type { LinkListener, MockLink } from './mock-link.ts'

/** In characters. The app needs its `localStorage` too. */
const LARGEST_SAVED_HAR = 1_000_000

/** To a mock in this page. It ends with the page, so the choices are kept in the browser's storage. */
export class PageLink implements MockLink {
  readonly pollMilliseconds = 200
  setup: Setup | undefined
  entries: readonly Entry[] = []
  journalProblem: string | undefined
  readonly #mock: MockApi
  readonly #steering: Steering
  readonly #views = new WeakMap<JournalEntry, Entry>()
  readonly #cleared = new WeakSet<Entry>()
  readonly #isSaved = { choices: true, har: true }
  #listener: LinkListener | undefined

  constructor(mock: MockApi) {
    this.#mock = mock
    this.#steering = new Steering(mock, [`${location.origin}/`], () => this.#describe())
  }

  get outlastsReload(): boolean {
    return this.#isSaved.choices && this.#isSaved.har
  }

  start(listener: LinkListener, signal: AbortSignal): void {
    this.#listener = listener
    this.#restore(null)
    addEventListener('storage', ({ key }) => this.#restore(key), { signal })
    signal.addEventListener('abort', () => this.#steering.release())
  }

  /** Asking now and then costs a request nothing, as a listener for its events would. */
  refresh(): void {
    try {
      this.entries = this.#mock
        .requests(undefined, { partial: true })
        .map((it) => this.#viewOf(it))
        .filter((it) => !this.#cleared.has(it) && !this.#steering.isAppFile(it))
      this.journalProblem = undefined
    } catch (error) {
      this.entries = []
      this.journalProblem = messageOf(error)
    }
    this.#listener?.onEntries()
  }

  choose(choices: Choices): void {
    const isEmpty = describeChoices(choices).length === 0
    this.#isSaved.choices = save(KEYS.choices, isEmpty ? undefined : writeChoices(choices))
    this.#apply(choices, this.#steering.imported)
    const text = 'This browser’s storage is full or blocked, so your choices last until a reload.'
    if (!this.#isSaved.choices) this.#listener?.onNotice({ text, isError: true })
  }

  setHar(file: HarFile | undefined): void {
    const imported = file && importHar(file)
    const { name, text = '' } = imported ?? {}
    const fits = text.length <= LARGEST_SAVED_HAR
    const stored = imported && fits ? JSON.stringify({ version: 1, name, text }) : undefined
    this.#isSaved.har = save(KEYS.har, stored) && fits
    this.#apply(this.#steering.choices, imported)
  }

  clearEntries(): void {
    this.refresh()
    for (const entry of this.entries) this.#cleared.add(entry)
    this.refresh()
  }

  switchedOffFor({ request }: Entry): Promise<string[]> {
    return this.#steering.switchedOffFor(request)
  }

  sendAgain({ request }: Entry): Promise<number> {
    return sendAgain(request)
  }

  /** Applies what is saved under a key, or under any. What cannot be read stays until the user makes a choice. */
  #restore(key: string | null): void {
    // Each by itself, or any choice in another tab would drop a HAR that was too large to save here.
    if (key === null || key === KEYS.choices) {
      this.#apply(this.#read('choices', readChoices) ?? NO_CHOICES, this.#steering.imported)
    }
    if (key === null || key === KEYS.har) {
      this.#apply(this.#steering.choices, this.#read('har', readSavedHar))
    }
  }

  #read<Value>(kind: 'choices' | 'har', parse: (json: string) => Value): Value | undefined {
    const json = load(KEYS[kind])
    this.#isSaved[kind] = true
    try {
      return json === undefined ? undefined : parse(json)
    } catch (error) {
      const text = `What is saved under ${KEYS[kind]} was not applied. ${messageOf(error)}`
      this.#listener?.onNotice({ text, isError: true })
      return undefined
    }
  }

  #apply(choices: Choices, imported: ImportedHar | undefined): void {
    this.#steering.apply(choices, imported)
    this.#describe()
  }

  #describe(): void {
    this.setup = this.#steering.describe(location.origin)
    this.#listener?.onSetup()
  }

  #viewOf(entry: JournalEntry): Entry {
    const known = this.#views.get(entry)
    if (known) return known
    let seen = { decoded: entry.decoded, revision: 0 }
    const decodedRevision = (): number => {
      const { decoded } = entry
      if (decoded !== seen.decoded) seen = { decoded, revision: seen.revision + 1 }
      return seen.revision
    }
    // The getters are copied, and not their values, since the entry goes on changing.
    const view = Object.defineProperties({} as Entry, {
      ...Object.getOwnPropertyDescriptors(entry),
      answerer: { get: () => this.#steering.answererOf(entry) },
      decodedRevision: { get: decodedRevision },
      frameCount: { get: () => entry.frames?.length },
    })
    this.#views.set(entry, view)
    return view
  }
}

function readSavedHar(json: string): ImportedHar {
  const { name, text } = readVersioned(json)
  return replayHar({ name: String(name), text: String(text) })
}
