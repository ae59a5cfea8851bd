import { join } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import type { Migration } from './migration.ts'
import { TextFile } from './text-file.ts'

interface Lockfile {
  packages?: Record<string, { name?: string }>
}

/**
 * In a workspace npm keeps the copies of msw that its lockfile has, whatever the override says.
 * With their entries gone it resolves them afresh, and leaves every other package locked.
 */
export function unlockMsw({ project, plan }: Migration): void {
  for (const name of ['package-lock.json', 'npm-shrinkwrap.json']) {
    const file = new TextFile(join(project.root.folder, name))
    if (!file.originalBytes) continue
    const lockfile = parse(file)
    const entries = Object.entries(lockfile?.packages ?? {})
    const stale = entries
      .filter(
        ([place, entry]) => /(^|\/)node_modules\/msw$/.test(place) && entry.name !== 'standin',
      )
      .map(([place]) => `${place}/`)
    if (stale.length === 0) continue

    const kept = entries.filter(([place]) => !stale.some((it) => `${place}/`.startsWith(it)))
    const indent = /^[ \t]+(?=")/m.exec(file.text)?.[0]
    const json = JSON.stringify({ ...lockfile, packages: Object.fromEntries(kept) }, null, indent)
    file.text = json.replaceAll('\n', file.lineEnd) + file.text.slice(file.text.trimEnd().length)
    plan.include(file)
  }
}

function parse({ path, text }: TextFile): Lockfile | null {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new CliError(
      `${path} is not valid JSON: ${messageOf(error)}. Run "npm install", and then this again.`,
    )
  }
}
