import { NETWORK_ERROR } from '../../coverage/format.ts'
import type { HandlerName } from '../../coverage/handler-name.ts'
import type { SeenHandler } from './read-folder.ts'

/** What `--json` prints. The terminal and the page show the same. */
export interface CoverageReport {
  readonly version: 1
  /** How many files were merged. */
  readonly files: number
  readonly totals: { readonly handlers: Total; readonly statuses?: Total }
  readonly handlers: readonly HandlerCoverage[]
  readonly operations?: readonly OperationCoverage[]
}

export interface Total {
  readonly covered: number
  readonly total: number
  readonly percent: number
}

export interface HandlerCoverage extends HandlerName {
  readonly used: boolean
  readonly statuses: readonly string[]
}

export interface OperationCoverage {
  readonly id: string
  /** Such as `GET /pets/{id}`. */
  readonly route: string
  /** As the document has them: `200`, `4XX` or `default`. */
  readonly tested: readonly string[]
  readonly untested: readonly string[]
  /** What the mocks answered that the document does not list. */
  readonly undocumented: readonly string[]
}

export function toReport(
  files: number,
  seen: readonly SeenHandler[],
  operations: readonly OperationCoverage[] | undefined,
): CoverageReport {
  const order = new Intl.Collator('en', { numeric: true })
  const keyOf = ({ place = '', label, name = '' }: HandlerName): string =>
    `${place} ${label} ${name}`
  const handlers = seen
    .map(({ label, name, place, isUsed, answers }): HandlerCoverage => {
      const statuses = statusNames(answers.map(({ status }) => status))
      return { label, name, place, used: isUsed, statuses }
    })
    .sort((a, b) => order.compare(keyOf(a), keyOf(b)))
  const countOf = (list: 'tested' | 'untested'): number =>
    operations!.reduce((sum, operation) => sum + operation[list].length, 0)
  const totals = {
    handlers: totalOf(handlers.filter(({ used }) => used).length, handlers.length),
    statuses: operations && totalOf(countOf('tested'), countOf('tested') + countOf('untested')),
  }
  return { version: 1, files, totals, handlers, operations }
}

export function statusNames(statuses: readonly number[]): string[] {
  const nameOf = (status: number): string =>
    status === NETWORK_ERROR ? 'network error' : `${status}`
  return [...new Set(statuses.map(nameOf))].sort()
}

/** Each figure of a report, with its name. */
export function figuresOf({ totals }: CoverageReport): Array<[name: string, total: Total]> {
  const handlers: [string, Total] = ['Handlers used', totals.handlers]
  return totals.statuses ? [handlers, ['Documented statuses tested', totals.statuses]] : [handlers]
}

/** Rounded down, so that 100 means all. With nothing to count it is 0, so that no `--min` is met. */
function totalOf(covered: number, total: number): Total {
  return { covered, total, percent: total && Math.floor((covered * 1000) / total) / 10 }
}
