import { printable } from '../../transports/http-server/printable.ts'
import { countOf } from '../serve/output.ts'
import { figuresOf, type CoverageReport } from './report.ts'

/** The figures come last, where they stay in view below a long table. */
export function toText(report: CoverageReport): string {
  const unused = report.handlers
    .filter(({ used }) => !used)
    .map(({ label, place = '' }) => [label, place])
  const operations = (report.operations ?? []).map(({ route, tested, untested, undocumented }) => [
    route,
    ...[tested, untested, undocumented].map((statuses) => statuses.join(' ') || '-'),
  ])
  const figures = figuresOf(report).map(
    ([name, { covered, total, percent }]) => `${name}: ${covered} of ${total} (${percent}%)`,
  )
  return [
    table(['Unused handler', 'Declared at'], unused),
    table(['Operation', 'Tested', 'Not tested', 'Not documented'], operations),
    [...figures, `From ${countOf(report.files, 'file')}.`].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n')
}

/** One very long cell runs over, and does not push the whole column off the screen. */
const WIDEST_COLUMN = 70

function table(heads: readonly string[], body: readonly string[][]): string {
  if (body.length === 0) return ''
  const rows = [heads, ...body].map((row) => row.map(printable))
  const widths = heads.map((_, column) =>
    Math.min(WIDEST_COLUMN, Math.max(...rows.map((row) => row[column]!.length))),
  )
  const lineOf = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ')
  return rows.map((row) => lineOf(row).trimEnd()).join('\n')
}
