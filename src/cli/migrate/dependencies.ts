import { join } from 'node:path'
import { installedPackage, namesUnder, requiredPeersOf } from './installed.ts'
import type { Manifest } from './manifest.ts'
import type { Migration } from './migration.ts'
import { isOlder, majorOf, rangeIn } from './msw-version.ts'
import { unlockMsw } from './npm-lockfile.ts'
import { overridesIn, setOverride } from './pnpm-workspace.ts'
import { specifierFor } from './source.ts'
import { TextFile } from './text-file.ts'

/** pnpm reads its overrides from package.json up to this version. */
const LAST_PNPM_WITH_MANIFEST_SETTINGS = 10

/** They write code that imports msw, and need not depend on it themselves. */
const GENERATORS = ['orval', '@hey-api/openapi-ts', '@kubb/plugin-msw']

/** Installs standin under the name `msw`, for the project and for everything that it depends on. */
export function aliasMsw(migration: Migration, imported: ReadonlySet<string>): void {
  const { root, manifests } = migration.project
  const specifier = (manifest: Manifest): string =>
    specifierFor(migration.source, 'msw', manifest.folder)
  const isListed = (): boolean => manifests.some((it) => it.specifierOf('msw') !== undefined)
  if (imported.has('msw')) {
    // The project may get msw as a peer, or from another package. The alias has to be its own.
    for (const manifest of manifests.filter(hasOnlyPeer)) {
      manifest.set(['devDependencies', 'msw'], specifier(manifest))
    }
    if (!isListed()) root.set(['devDependencies', 'msw'], specifier(root))
  }
  if (!isListed()) return
  for (const manifest of manifests) {
    // The alias brings the command too, so a second copy would serve nothing.
    for (const field of imported.has('standin') ? [] : manifest.fieldsWith('standin')) {
      if (!manifest.specifierOf('msw')) manifest.set([field, 'msw'], specifier(manifest))
      manifest.remove([field, 'standin'])
    }
    alias(migration, manifest)
  }
  override(migration)
}

/** Depends on standin by its own name. The name `msw` stays only where an add-on imports it. */
export function replaceMsw(migration: Migration): void {
  const { project, source, versionOf } = migration
  let isAliased = false
  for (const manifest of project.manifests) {
    const hasAddOns = addOnsOf(manifest).length > 0
    const specifier = specifierFor(source, 'standin', manifest.folder)
    if (hasOnlyPeer(manifest) && !manifest.specifierOf('standin')) {
      manifest.set(['devDependencies', 'standin'], specifier)
    }
    for (const field of manifest.fieldsWith('msw')) {
      const [ownField] = manifest.fieldsWith('standin')
      if (!hasAddOns && ownField) manifest.remove([field, 'msw'])
      else if (!hasAddOns) manifest.rename([field, 'msw'], 'standin')
      manifest.set([ownField ?? field, 'standin'], specifier)
    }
    if (hasAddOns && majorOf(versionOf(manifest.path)) !== 1) {
      alias(migration, manifest)
      isAliased = true
    }
    moveWorkerDirectory(manifest)
  }
  if (isAliased) override(migration)
  else if (!project.manifests.some((it) => it.specifierOf('msw')))
    writeOverride(migration, undefined)
}

export function reviewDependencies({ project, plan, versionOf, rewrite }: Migration): void {
  const hasMsw = project.manifests.some((it) => it.specifierOf('msw'))
  for (const manifest of project.manifests) {
    const notice = (path: string[], message: string): void =>
      plan.noticeField(manifest, path, message)
    const isLegacy = majorOf(versionOf(manifest.path)) === 1
    if (manifest.get(['peerDependencies', 'msw'])) {
      notice(
        ['peerDependencies', 'msw'],
        rewrite
          ? 'msw is a peer dependency, but the code now imports a path that only standin has. Ask for standin here before you publish.'
          : 'msw is a peer dependency, and was left as one. Your users can stay on msw while your code needs nothing else.',
      )
    }
    const typescript = installedPackage('typescript', manifest.folder)?.fields.version
    const needed = isLegacy ? '4.7' : '5.0'
    const isTooOld = typeof typescript === 'string' && isOlder(typescript, needed)
    if (isTooOld && versionOf(manifest.path) && manifest.specifierOf('typescript')) {
      notice(
        [manifest.fieldsWith('typescript')[0]!, 'typescript'],
        `standin's types need TypeScript ${needed} or later, and ${typescript} is installed.`,
      )
    }
    for (const name of isLegacy ? addOnsOf(manifest) : []) {
      notice(
        [manifest.fieldsWith(name)[0]!, name],
        `${name} imports msw itself. A release made for msw 1 does not work with standin: upgrade it to one for msw 2.`,
      )
    }
    for (const name of hasMsw ? [] : GENERATORS.filter((it) => manifest.specifierOf(it))) {
      notice(
        [manifest.fieldsWith(name)[0]!, name],
        `If ${name} generates your mocks, they will import msw again. Then switch without --rewrite, which keeps that name.`,
      )
    }
  }
}

function moveWorkerDirectory(manifest: Manifest): void {
  const directories = manifest.get(['msw', 'workerDirectory'])
  if (!directories || manifest.get(['standin', 'workerDirectory'])) return
  if (!manifest.get(['standin'])) return manifest.rename(['msw'], 'standin')
  manifest.set(['standin', 'workerDirectory'], directories)
  manifest.remove(['msw', 'workerDirectory'])
}

function hasOnlyPeer(manifest: Manifest): boolean {
  return rangeIn(manifest) !== undefined && manifest.specifierOf('msw') === undefined
}

function alias({ source }: Migration, manifest: Manifest): void {
  for (const field of manifest.fieldsWith('msw')) {
    manifest.set([field, 'msw'], specifierFor(source, 'msw', manifest.folder))
  }
}

/** Without an override, an add-on's range for msw is compared with standin's own version. */
function override(migration: Migration): void {
  const {
    project: { root },
    source,
    manager,
  } = migration
  const specifier = specifierFor(source, 'msw', root.folder)
  if (manager.name !== 'npm') return writeOverride(migration, specifier)
  // "$msw" follows later upgrades of the dependency, which the root must therefore have.
  if (!root.specifierOf('msw')) root.set(['devDependencies', 'msw'], specifier)
  writeOverride(migration, '$msw')
  if (root.get(['workspaces'])) unlockMsw(migration)
}

function writeOverride(
  { project: { root }, manager, plan }: Migration,
  value: string | undefined,
): void {
  const write = (...path: string[]): void => (value ? root.set(path, value) : root.remove(path))
  if (manager.name === 'npm') return write('overrides', 'msw')
  if (manager.name === 'yarn') return write('resolutions', 'msw')

  const workspace = new TextFile(join(root.folder, 'pnpm-workspace.yaml'))
  const isInManifest =
    manager.major === undefined
      ? root.get(['pnpm']) !== undefined
      : manager.major <= LAST_PNPM_WITH_MANIFEST_SETTINGS
  if (isInManifest && !overridesIn(workspace)) return write('pnpm', 'overrides', 'msw')
  plan.include(workspace)
  setOverride(workspace, value)
}

/** The dependencies that cannot do without msw. One that is not installed is judged by its name. */
function addOnsOf(manifest: Manifest): string[] {
  return manifest.dependencyNames().filter((name) => {
    if (name === 'msw' || name === 'standin') return false
    const installed = installedPackage(name, manifest.folder)
    if (!installed) return /\bmsw(js)?\b/.test(name)
    const needed = namesUnder(installed, 'dependencies', 'optionalDependencies')
    return [...needed, ...requiredPeersOf(installed)].includes('msw')
  })
}
