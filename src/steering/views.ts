// What the panel is told of a mock. It is plain data, so the mock may be in another process.
import type { Choices } from './choices.ts'

/** The mock's handlers and scenarios, and what has been chosen for them. */
export interface Setup {
  readonly choices: Choices
  /** The imported HAR file. `serial` tells it from an earlier one of the same name. */
  readonly har?: { readonly name: string; readonly serial: number } | undefined
  /** The app's handlers and the imported ones, whether or not they are switched on. */
  readonly handlers: readonly HandlerView[]
  readonly scenarios: readonly string[]
  /** The one that is laid now, whether it was chosen or is the app's own. */
  readonly scenario?: string | undefined
  /** Sentences on which handler wins, where a scenario and a forced one want the same requests. */
  readonly rivals: readonly string[]
}

export interface HandlerView {
  /** This one alone. */
  readonly id: string
  /** Shared by handlers of one method, path and name. */
  readonly endpoint: string
  /** Where it is declared, or the name of the HAR file that it came from. */
  readonly place: string
  readonly isSocket: boolean
  readonly declared: Declared
}

/** What a handler matches, as far as data can say it. */
export interface Declared {
  /** `ALL` stands for any. */
  readonly method?: string | undefined
  readonly path?: string | { readonly source: string; readonly flags: string } | undefined
  readonly operationType?: string | undefined
  readonly operationName?: string | undefined
}

/** What answered a request, in the user's terms. */
export interface Answerer {
  readonly kind: 'handler' | 'route' | 'offline'
  /** A handler's `id`, or what `keyOfRoute()` gives. */
  readonly key: string
  readonly label: string
  readonly place: string
  /** The path that it declares, if that is a string. */
  readonly pattern?: string | undefined
  /** Whether a choice decided the answer or its delay. */
  readonly isForced: boolean
}
