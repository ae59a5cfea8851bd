import { messageOf } from '../../core/base/errors.ts'
import { applyEdit, editBetween, type ChoicesEdit } from '../../steering/choices-edit.ts'
import { NO_CHOICES, type Choices } from '../../steering/choices.ts'
import type { HarFile } from '../../steering/imported-har.ts'
import type { Setup } from '../../steering/views.ts'
import { MOST_HAR_MEGABYTES, MOST_JSON_MEGABYTES, type Changes } from '../../steering/wire.ts'
import type { Entry } from '../log/entry.ts'
import { sendAgain } from '../log/send-again.ts'
import type { Channel } from './channel.ts'
import type { LinkListener, MockLink } from './mock-link.ts'
import { RemoteRequest } from './remote-request.ts'

/** Past this, a server that is stuck counts as one that does not answer. */
const PATIENCE_MILLISECONDS = 10_000

/** To a mock in another process, which keeps the choices for all tabs and programs. */
export class RemoteLink implements MockLink {
  readonly pollMilliseconds = 500
  readonly outlastsReload = true
  setup: Setup | undefined
  entries: readonly Entry[] = []
  readonly #channel: Channel
  readonly #isInApp: boolean
  #listener: LinkListener | undefined
  #known = { run: '', since: 0 }
  /** By serial. */
  #requests = new Map<number, RemoteRequest>()
  #confirmed: Changes['setup']
  /** These show at once, so that a second click builds on the first before the mock has answered. */
  readonly #unconfirmed = new Set<ChoicesEdit>()
  #failure: string | undefined
  #queue: Promise<unknown> = Promise.resolve()
  #polling: Promise<void> | undefined

  /** `isInApp` says that this page's own requests reach the mock. */
  constructor(channel: Channel, isInApp: boolean) {
    this.#channel = channel
    this.#isInApp = isInApp
  }

  get problem(): string | undefined {
    const broken = this.#confirmed?.problem
    return this.#failure ?? (broken && `The last good handlers are still in use.\n${broken}`)
  }

  start(listener: LinkListener, signal: AbortSignal): void {
    this.#listener = listener
    this.#channel.watchForToken(signal)
  }

  refresh(): Promise<void> {
    return (this.#polling ??= this.#inTurn().finally(() => (this.#polling = undefined)))
  }

  async choose(choices: Choices): Promise<void> {
    const body = editBetween(this.setup?.choices ?? NO_CHOICES, choices)
    this.#unconfirmed.add(body)
    this.#showSetup()
    try {
      await this.#inTurn(() =>
        this.#channel.call('choices', { method: 'PATCH', body, megabytes: MOST_JSON_MEGABYTES }),
      )
    } finally {
      this.#unconfirmed.delete(body)
      this.#showSetup()
    }
  }

  setHar(body: HarFile | undefined): Promise<void> {
    const method = body ? 'PUT' : 'DELETE'
    return this.#inTurn(() =>
      this.#channel.call('har', { method, body, megabytes: MOST_HAR_MEGABYTES }),
    )
  }

  clearEntries(): Promise<void> {
    return this.#inTurn(() => this.#channel.call('list', { method: 'DELETE' }))
  }

  async switchedOffFor({ id }: Entry): Promise<string[]> {
    return (await this.#channel.call('switched-off', { query: { id } })).json()
  }

  async sendAgain({ id, side, request }: Entry): Promise<number> {
    // From where it first came, so that it meets the same cookies and CORS rules.
    if (this.#isInApp && side === 'browser') return sendAgain(request)
    const response = await this.#channel.call('send-again', { method: 'POST', query: { id } })
    return (await response.json()).status
  }

  /** Makes a change, and then fetches all that has changed. One at a time, so none overtakes another. */
  #inTurn(change?: () => Promise<unknown>): Promise<void> {
    const turn = this.#queue.then(change).then(() => this.#poll())
    this.#queue = turn.catch(() => {})
    return turn
  }

  async #poll(): Promise<void> {
    const before = this.#failure
    try {
      const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS)
      const response = await this.#channel.call('changes', { query: this.#known, signal })
      if (response.status !== 204) this.#take(await response.json())
      this.#failure = undefined
    } catch (error) {
      this.#failure = messageOf(error)
    }
    if (this.#failure !== before) this.#listener?.onSetup()
  }

  #take({ run, revision, setup, requests, listed }: Changes): void {
    const old = this.#requests
    const current = new Map(run === this.#known.run ? old : [])
    for (const wire of requests) {
      const known = current.get(wire.serial)
      if (known) known.update(wire)
      else current.set(wire.serial, new RemoteRequest(this.#channel, wire))
    }
    const isListed = (serial: number): boolean =>
      listed.some(([first, last]) => serial >= first && serial <= last)
    this.#requests = new Map([...current].filter(([serial]) => isListed(serial)))
    this.#known = { run, since: revision }
    this.entries = Array.from(this.#requests.values(), ({ entry }) => entry)

    const gone = [...old].filter(([serial, it]) => this.#requests.get(serial) !== it)
    for (const [, request] of gone) request.abandon()
    if (gone.length > 0 && gone.length === old.size) this.#listener?.onJournalLost()
    if (setup) {
      this.#confirmed = setup
      this.#showSetup()
    }
    this.#listener?.onEntries()
  }

  #showSetup(): void {
    const setup = this.#confirmed
    this.setup = setup && {
      ...setup,
      choices: [...this.#unconfirmed].reduce(applyEdit, setup.choices),
    }
    this.#listener?.onSetup()
  }
}
