import { groupBy } from '../../core/base/group-by.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { REDACTED, redactUrl } from '../../core/http/redaction.ts'
import { nameOf, type HandlerName } from '../../coverage/handler-name.ts'
import { printable } from '../../transports/http-server/printable.ts'
import { countOf } from '../serve/output.ts'
import { LEVELS, type Finding } from './finding.ts'
import type { CheckOptions } from './options.ts'
import type { Results } from './results.ts'

type Level = (typeof LEVELS)[keyof typeof LEVELS]

/** What `--json` prints. */
export interface DriftReport {
  readonly version: 1
  readonly ok: boolean
  readonly totals: Readonly<Record<'handlers' | 'compared' | 'errors' | 'notes', number>>
  readonly handlers: readonly HandlerReport[]
}

interface HandlerReport extends HandlerName {
  readonly compared: boolean
  readonly findings: ReadonlyArray<Finding & { readonly level: Level }>
}

/** Shorter values of a header, such as a version, would hide parts of ordinary words. */
const SHORTEST_SECRET = 8
const ORDER: readonly Level[] = ['error', 'note', 'not-compared']

export function toReport(
  all: readonly AnyHandler[],
  results: Results,
  options: CheckOptions,
): DriftReport {
  // No value is ever quoted, but a server may echo a credential as the name of a field.
  const secrets = options.headers
    .filter(([name]) => !/^(accept|content-type)$/i.test(name))
    .flatMap(([, value]) => [value, ...value.split(/[\s;=]+/)])
    .filter((text) => text.length >= SHORTEST_SECRET)
  const hide = (text: string): string =>
    secrets.reduce((safe, it) => safe.replaceAll(it, REDACTED), text)
  const levelOf = ({ kind }: Finding): Level =>
    options.isStrict && LEVELS[kind] === 'note' ? 'error' : LEVELS[kind]

  const handlers = all.map((handler): HandlerReport => {
    const { label, name, place = redactUrl(options.mocks) } = nameOf(handler, process.cwd())
    const findings = results
      .findingsOf(handler)
      .map((it) => ({
        level: levelOf(it),
        ...it,
        message: hide(it.message),
        pointer: it.pointer && hide(it.pointer),
      }))
      .sort((a, b) => ORDER.indexOf(a.level) - ORDER.indexOf(b.level))
    return { label, name, place, compared: results.isCompared(handler), findings }
  })
  const count = (level: Level): number =>
    handlers.flatMap((it) => it.findings).filter((it) => it.level === level).length
  const compared = handlers.filter((it) => it.compared).length
  const totals = {
    handlers: handlers.length,
    compared,
    errors: count('error'),
    notes: count('note'),
  }
  return { version: 1, ok: totals.errors === 0 && !shortfallOf(totals, options), totals, handlers }
}

/** Why too few handlers were compared for the check to pass, if that is so. */
export function shortfallOf(
  { compared, handlers }: DriftReport['totals'],
  { minimum }: CheckOptions,
): string | undefined {
  if (compared === 0) return 'No handler could be compared, so the check fails.'
  if (compared * 100 >= handlers * minimum) return undefined
  return `Only ${compared} of ${handlers} handlers could be compared, which is below the minimum of ${minimum}%.`
}

export function toText({ handlers, totals }: DriftReport): string {
  const isSkipped = ({ compared, findings }: HandlerReport): boolean =>
    !compared && findings.every(({ level }) => level === 'not-compared')
  const hasError = ({ findings }: HandlerReport): number => Number(findings[0]?.level === 'error')
  const skipped = handlers
    .filter(isSkipped)
    .flatMap((it) => it.findings.map(({ message }) => ({ message, ...it })))
  // Errors come last, where they stay in view below a long report.
  const blocks = [
    ...Array.from(
      groupBy(skipped, (it) => it.message),
      ([message, group]) => [
        `Not compared: ${message}`,
        ...group.map((it) => `  ${headingOf(it)}`),
      ],
    ),
    ...handlers
      .filter((it) => !isSkipped(it) && it.findings.length > 0)
      .sort((a, b) => hasError(a) - hasError(b))
      .map((it) => [headingOf(it), ...it.findings.map(lineOf)]),
    [
      `Compared ${totals.compared} of ${countOf(totals.handlers, 'handler')}: ${countOf(totals.errors, 'error')}, ${countOf(totals.notes, 'note')}.`,
    ],
  ]
  return blocks.map((lines) => lines.map(printable).join('\n')).join('\n\n')
}

function headingOf({ label, place }: HandlerName): string {
  return `${label}  ${place}`
}

function lineOf({ level, message, status, pointer }: HandlerReport['findings'][number]): string {
  const where = pointer ? `  (${status} ${pointer})` : ''
  return `  ${(level === 'not-compared' ? 'skip' : level).padEnd(5)}  ${message}${where}`
}
