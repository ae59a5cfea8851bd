import { realpathSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { createPathsMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig'

/** Hears of a file that is about to be read, and says whether it exists. */
export type ReportRead = (path: string) => boolean

type AliasMatcher = (specifier: string) => string[]

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.json']

const matchers = new Map<string, AliasMatcher[]>()

/**
 * Finds a user's file as a bundler would: with its extension left out or written as `.js`, as a
 * folder's index, or through the `paths` of a tsconfig. Each place that is tried is watched.
 */
export function resolveLikeBundler(
  specifier: string,
  importer: string,
  reportRead: ReportRead,
): string | undefined {
  const bases = /^\.\.?(\/|$)/.test(specifier)
    ? [resolve(dirname(importer), specifier)]
    : aliasMatchersFor(dirname(importer)).flatMap((match) => match(specifier))
  const found = bases.flatMap(candidatesOf).find(reportRead)
  return found && realpathSync(found)
}

function candidatesOf(base: string): string[] {
  const sources = /\.m?jsx?$/.test(base) ? ['ts', 'tsx'].map((it) => base.replace(/jsx?$/, it)) : []
  const completed = [base, join(base, 'index')].flatMap((stem) => EXTENSIONS.map((it) => stem + it))
  return [base, ...sources, ...completed]
}

function aliasMatchersFor(folder: string): AliasMatcher[] {
  if (!matchers.has(folder)) {
    matchers.set(
      folder,
      configsFor(folder).flatMap((config) => createPathsMatcher(config) ?? []),
    )
  }
  return matchers.get(folder)!
}

/** The nearest one, and those that it refers to, which is where Vite's templates keep `paths`. */
function configsFor(folder: string): TsConfigResult[] {
  try {
    const nearest = getTsconfig(folder) ?? getTsconfig(folder, 'jsconfig.json')
    const references = (nearest?.config.references ?? [])
      .map(({ path }) => resolve(dirname(nearest!.path), path))
      .filter((path) => path.endsWith('.json'))
    return nearest
      ? [nearest, ...references.map((path) => ({ path, config: parseTsconfig(path) }))]
      : []
  } catch {
    // Such as one that extends a package which is not installed. Most mocks need no alias.
    return []
  }
}
