import { basename, relative, sep } from 'node:path'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import type { Migration } from './migration.ts'
import { LOCKFILES } from './package-manager.ts'
import { linesOf, type TextFile } from './text-file.ts'

/** Their lines would bury the ones that a person wrote. */
const GENERATED = [WORKER_FILE, ...Object.keys(LOCKFILES)]

/** What was changed, or would be, and what is left for a person to do. */
export function report({ plan, project }: Migration, isDryRun: boolean): string {
  const { changes, notices } = plan
  const changed = changes.flatMap((file) => [
    `${isDryRun ? 'Would write' : 'Wrote'} ${display(file.path)}`,
    ...(isDryRun && !GENERATED.includes(basename(file.path)) ? diff(file) : []),
  ])
  const toCheck = [
    ...notices
      .toSorted((a, b) => a.path.localeCompare(b.path, 'en') || a.line - b.line)
      .map(({ path, line, message }) => `  ${display(path)}:${line}  ${message}`),
    ...project.nested.map(
      (folder) => `  ${display(folder)}  This has a lockfile of its own, and was left alone.`,
    ),
  ]
  return paragraphs(changed, toCheck.length > 0 ? ['To check:', ...toCheck] : [])
}

/** Joins lists of lines, with a blank line between those that have any text. */
export function paragraphs(...sections: Array<readonly string[]>): string {
  return sections
    .map((lines) => lines.join('\n'))
    .filter(Boolean)
    .join('\n\n')
}

export function display(path: string): string {
  return relative('.', path).replaceAll(sep, '/')
}

/** The lines that differ, each with its number. */
export function diff({ original, text }: TextFile): string[] {
  // A new file has no lines, and not one empty line that a blank line of its text could match.
  const [before, after] = original
    ? [linesOf(original), linesOf(text)]
    : [[], linesOf(text.trimEnd())]
  const output: string[] = []
  let [from, to] = [0, 0]
  while (from < before.length || to < after.length) {
    const [removed, added] = nextCommonLine(before, after, from, to)
    while (from < removed) output.push(`  ${String(++from).padStart(4)} - ${before[from - 1]}`)
    while (to < added) output.push(`  ${String(++to).padStart(4)} + ${after[to - 1]}`)
    from++
    to++
  }
  return output
}

function nextCommonLine(
  before: string[],
  after: string[],
  from: number,
  to: number,
): [number, number] {
  for (let distance = 0; distance < before.length - from + after.length - to; distance++) {
    for (let skipped = 0; skipped <= distance; skipped++) {
      const [left, right] = [from + skipped, to + distance - skipped]
      if (left < before.length && before[left] === after[right]) return [left, right]
    }
  }
  return [before.length, after.length]
}
