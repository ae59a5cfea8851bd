import type { FaultKind } from '../exchange/network.ts'
import type { RequestFilter } from '../journal/request-filter.ts'

/** A status to answer with, or a kind of network error. */
export type ExploredFault = number | FaultKind

export interface ExploreOptions {
  /**
   * The ways in which each request is made to fail, or `false` for none.
   * @default [500, 'reset']
   */
  faults?: readonly ExploredFault[] | false
  /**
   * Whether requests that overlap are answered in each order.
   * @default true
   */
  orders?: boolean
  /** Explores only the requests that these filters select. The others are answered at once. */
  only?: RequestFilter | readonly RequestFilter[]
  /**
   * How many requests may fail in one run.
   * @default 1
   */
  maxFaults?: number
  /**
   * Where there are more schedules than this, the simplest are run and the rest are sampled.
   * @default 100
   */
  maxRuns?: number
  /**
   * Picks the sample.
   * @default 0
   */
  seed?: number
  /** The `replay` of an earlier failure. Only that schedule is run. */
  replay?: string
}

/** One run of the callback. */
export interface ExploredRun {
  /** The requests that have been made to fail so far in this run. */
  readonly faults: ReadonlyArray<{ readonly request: Request; readonly fault: ExploredFault }>
}

export interface Exploration {
  /** How often the callback ran. */
  readonly runs: number
  /** Whether every schedule was run. It is false for a sample. */
  readonly complete: boolean
}
