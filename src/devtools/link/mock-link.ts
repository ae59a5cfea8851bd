import type { Choices } from '../../steering/choices.ts'
import type { HarFile } from '../../steering/imported-har.ts'
import type { Setup } from '../../steering/views.ts'
import type { Entry } from '../log/entry.ts'

export interface Notice {
  readonly text: string
  readonly isError?: boolean
  readonly isWarning?: boolean
  /** Shown in a box, for the user to select. */
  readonly toCopy?: string
}

export interface LinkListener {
  onSetup(): void
  onEntries(): void
  /** The mock has started again or was reset, while the page stayed. */
  onJournalLost(): void
  onNotice(notice: Notice): void
}

/** How the panel reaches its mock, which is in this page or in another process. */
export interface MockLink {
  /** Undefined until the mock has first answered. */
  readonly setup: Setup | undefined
  readonly entries: readonly Entry[]
  /** Why there are no entries to show, if the journal will not give any. */
  readonly journalProblem?: string | undefined
  /** What is wrong with the mock, or with the way to it. */
  readonly problem?: string | undefined
  /** Whether the choices and the imported file would outlast a reload of the page. */
  readonly outlastsReload: boolean
  readonly pollMilliseconds: number

  /** When `signal` aborts, the link lets go of the mock. */
  start(listener: LinkListener, signal: AbortSignal): void
  /** Looks for changes. It never fails. */
  refresh(): void | Promise<void>
  choose(choices: Choices): void | Promise<void>
  /** With no file, it removes the imported one. If it fails, nothing has changed. */
  setHar(file: HarFile | undefined): void | Promise<void>
  /** Hides the requests so far. The journal keeps them, since the app's tests may ask for them. */
  clearEntries(): void | Promise<void>
  /** The ids of the handlers that would match the request if they were switched on. */
  switchedOffFor(entry: Entry): Promise<string[]>
  /** Makes the request anew, through the mocks as they are now. Gives the status of the answer. */
  sendAgain(entry: Entry): Promise<number>
}
