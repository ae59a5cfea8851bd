import { NO_CHOICES, type Choices } from '../../steering/choices.ts'
import type { HarFile } from '../../steering/imported-har.ts'
import type { DataRoute } from './data-route.ts'

/** All that clients have chosen. It is plain data, so that it can outlive the mock's process. */
export interface Chosen {
  readonly choices: Choices
  readonly har?: HarFile | undefined
  /** The routes that came through the JSON API, by id, since it lists them as they were sent. */
  readonly posted: Readonly<Record<string, DataRoute>>
}

export const NOTHING_CHOSEN: Chosen = { choices: NO_CHOICES, posted: {} }
