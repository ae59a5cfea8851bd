import { CliError } from '../command.ts'
import type { Manifest } from './manifest.ts'
import { installedPackage, isInside, type Project } from './project.ts'
import { aliasIn, specifierFor, type Source } from './source.ts'

/** The major version of msw that code was written for. Undefined once it has been switched. */
export type Major = number | undefined

/** Reads the versions now, before the manifests are edited. A file has that of its package. */
export function readMajors({ manifests }: Project, source: Source): (path: string) => Major {
  const packages = manifests
    .filter((manifest) => manifest.specifierOf('msw') !== undefined)
    .map((manifest) => ({ folder: manifest.folder, major: majorOf(manifest, source) }))
    .sort((a, b) => b.folder.length - a.folder.length)
  // A package that does not list msw gets whichever is hoisted.
  const [hoisted, other] = new Set(packages.map(({ major }) => major))
  const fallback = other === undefined ? hoisted : undefined
  return (path) =>
    (packages.find(({ folder }) => isInside(path, folder)) ?? { major: fallback }).major
}

function majorOf(manifest: Manifest, source: Source): Major {
  const specifier = manifest.specifierOf('msw')!
  if (aliasIn(manifest) || specifier === specifierFor(source, 'msw', manifest.folder))
    return undefined
  const installed = installedPackage('msw', manifest.folder)
  const major =
    /^(?:npm:msw@)?[\^~=v\s]*(\d+)(?:\.[\w*.+-]*)?$/.exec(specifier)?.[1] ??
    (installed?.name === 'msw' ? /^\d+/.exec(String(installed.version))?.[0] : undefined)
  // msw 1.0 was the last 0.x under a new number.
  if (major) return Math.max(Number(major), 1)
  throw new CliError(
    `"msw": "${specifier}" in ${manifest.path} does not tell which version of msw that is. Install the project's dependencies, or write the version there.`,
  )
}
