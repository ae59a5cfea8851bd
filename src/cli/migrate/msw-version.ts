import { CliError } from '../command.ts'
import { installedPackage } from './installed.ts'
import type { Manifest } from './manifest.ts'
import { isInside, type Project } from './project.ts'
import { aliasIn, specifierFor, type Source } from './source.ts'

/** The version of msw that code was written for, as `2.4.3`. Undefined once it has been switched. */
export type MswVersion = string | undefined

/** Reads the versions now, before the manifests are edited. A file has that of its package. */
export function readVersions(
  { root, manifests }: Project,
  source: Source,
): (path: string) => MswVersion {
  const packages = manifests
    .filter((manifest) => rangeIn(manifest) !== undefined)
    .map((manifest) => ({ folder: manifest.folder, version: versionIn(manifest, source) }))
    .sort((a, b) => b.folder.length - a.folder.length)
  // A package that does not list msw gets whichever is hoisted.
  const majors = new Set(packages.map(({ version }) => majorOf(version)))
  const hoisted =
    majors.size > 1 ? undefined : (packages.at(-1) ?? { version: installedVersion(root) }).version
  return (path) =>
    (packages.find(({ folder }) => isInside(path, folder)) ?? { version: hoisted }).version
}

/** msw 1.0 was the last 0.x under a new number, so both count as 1. */
export function majorOf(version: MswVersion): number | undefined {
  return version === undefined ? undefined : Math.max(Number.parseInt(version), 1)
}

export function isOlder(version: string, than: string): boolean {
  return version.localeCompare(than, 'en', { numeric: true }) < 0
}

/** What a package asks for. npm and pnpm install a peer dependency too. */
export function rangeIn(manifest: Manifest): string | undefined {
  const peer = manifest.get(['peerDependencies', 'msw'])
  return manifest.specifierOf('msw') ?? (typeof peer === 'string' ? peer : undefined)
}

function versionIn(manifest: Manifest, source: Source): MswVersion {
  const range = rangeIn(manifest)!
  if (aliasIn(manifest) || range === specifierFor(source, 'msw', manifest.folder)) return undefined
  const installed = installedVersion(manifest)
  const lowest = lowestOf(range)
  // After a checkout, what is installed may be left from another major version.
  if (installed && (!lowest || majorOf(lowest) === majorOf(installed))) return installed
  // A range for peers is wide on purpose, and need not tell anything.
  if (lowest || !manifest.specifierOf('msw')) return lowest
  throw new CliError(
    `"msw": "${range}" in ${manifest.path} does not tell which version of msw that is. Install the project's dependencies, or write the version there.`,
  )
}

function installedVersion({ folder }: Manifest): MswVersion {
  const fields = installedPackage('msw', folder)?.fields
  return fields?.name === 'msw' ? /^\d+\.\d+\.\d+/.exec(String(fields.version))?.[0] : undefined
}

/** Undefined unless the range stays within one major version. */
function lowestOf(range: string): MswVersion {
  const [, major, minor = 0, patch = 0] =
    /^(?:npm:msw@)?[\^~=v\s]*(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:[.+-][\w*.+-]*)?$/.exec(range) ?? []
  return major && `${major}.${minor}.${patch}`
}
