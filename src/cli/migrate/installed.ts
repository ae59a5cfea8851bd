// Reads what a package manager has put in node_modules.
import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isRecord } from '../../core/base/json.ts'

export interface Package {
  /** With links followed, so that one copy has one folder. */
  readonly folder: string
  /** Those of its package.json. */
  readonly fields: Readonly<Record<string, unknown>>
}

/** Finds a package as Node would. */
export function installedPackage(name: string, from: string): Package | undefined {
  const folder = ancestry(from)
    .map((place) => join(place, 'node_modules', name))
    .find((place) => existsSync(join(place, 'package.json')))
  return folder === undefined ? undefined : packageIn(folder)
}

/** Undefined if the folder has no package.json that can be read. */
export function packageIn(folder: string): Package | undefined {
  try {
    const text = readFileSync(join(folder, 'package.json'), 'utf8')
    const fields: unknown = JSON.parse(text.replace(/^\uFEFF/, ''))
    return isRecord(fields) ? { folder: realpathSync(folder), fields } : undefined
  } catch {
    return undefined
  }
}

/** The names that a package lists under these fields. */
export function namesUnder({ fields }: Package, ...lists: string[]): string[] {
  return lists.flatMap((list) => (isRecord(fields[list]) ? Object.keys(fields[list]) : []))
}

export function requiredPeersOf(installed: Package): string[] {
  const meta = installed.fields.peerDependenciesMeta
  const isOptional = (name: string): unknown =>
    isRecord(meta) && isRecord(meta[name]) && meta[name].optional
  return namesUnder(installed, 'peerDependencies').filter((name) => !isOptional(name))
}

/** These packages and all that they lead to, by folder. */
export function reachableFrom(
  starts: readonly Package[],
  dependenciesOf: (installed: Package) => string[],
): Map<string, Package> {
  const found = new Map(starts.map((it) => [it.folder, it]))
  // The loop also visits the entries that it adds.
  for (const installed of found.values()) {
    for (const name of dependenciesOf(installed)) {
      const dependency = installedPackage(name, installed.folder)
      if (dependency && !found.has(dependency.folder)) found.set(dependency.folder, dependency)
    }
  }
  return found
}

/** The folder, and each one above it. */
export function ancestry(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestry(dirname(folder))]
}
