// A project can use a package that only msw installs. It would go when msw does, so it is declared.
import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import {
  ancestry,
  installedPackage,
  namesUnder,
  packageIn,
  reachableFrom,
  requiredPeersOf,
  type Package,
} from './installed.ts'
import { DEPENDENCY_FIELDS, type Manifest } from './manifest.ts'
import type { Migration } from './migration.ts'
import { rangeIn } from './msw-version.ts'
import { isInside, TSCONFIG, type Project } from './project.ts'
import { specifiersIn } from './specifiers.ts'
import { TextFile } from './text-file.ts'
import { SOURCE_FILE, tokensOf } from './tokens.ts'

/** A reason why the project needs a package. */
interface Use {
  readonly name: string
  /** The file from which the package is looked for. */
  readonly path: string
  /** Finishes the sentence "It came with msw, and …". */
  readonly reason: string
}

const INSTALLED_WITH_A_PACKAGE = ['dependencies', 'optionalDependencies']

/** Call it before msw is edited out of the manifests. */
export function declareWhatCameWithMsw(migration: Migration): void {
  const { project, plan } = migration
  noticeIfNotInstalled(migration)
  const leaving = packagesOnlyMswNeeds(project)
  if (leaving.length === 0) return
  const names = new Set(leaving.map(({ fields }) => String(fields.name)))
  const uses = [
    ...usesInCode(project, names),
    ...usesByTypeScript(project),
    ...project.manifests.flatMap((it) => [...usesAsPeer(it), ...usesInScripts(it, leaving)]),
  ]
  for (const { name, path, reason } of uses) {
    const copy = installedPackage(name, dirname(path))
    if (!copy || !leaving.some(({ folder }) => folder === copy.folder)) continue
    const manifest = manifestFor(project, path)
    if (manifest.specifierOf(name) || isDeclaredFor(path, name)) continue
    const field = manifest.fieldsWith('msw')[0] ?? 'devDependencies'
    // The exact version, so that the switch changes nothing but msw.
    manifest.set([field, name], String(copy.fields.version))
    plan.noticeField(manifest, [field, name], `Added ${name}. It came with msw, and ${reason}.`)
  }
}

function noticeIfNotInstalled({ project, plan, versionOf }: Migration): void {
  // Yarn's Plug'n'Play has no node_modules, and lets no code import what it has not declared.
  if (existsSync(join(project.root.folder, '.pnp.cjs'))) return
  for (const manifest of project.manifests) {
    const [field] = manifest.fieldsWith('msw')
    if (!field || !versionOf(manifest.path) || installedPackage('msw', manifest.folder)) continue
    plan.noticeField(
      manifest,
      [field, 'msw'],
      'msw is not installed, so the packages that come with it are unknown. Declare any that you import, such as graphql.',
    )
  }
}

function packagesOnlyMswNeeds(project: Project): Package[] {
  const copiesOfMsw = project.manifests
    .flatMap(({ folder }) => installedPackage('msw', folder) ?? [])
    .filter(({ fields }) => fields.name === 'msw')
  if (copiesOfMsw.length === 0) return []
  const withMsw = reachableFrom(copiesOfMsw, (it) =>
    namesUnder(it, ...INSTALLED_WITH_A_PACKAGE, 'peerDependencies'),
  )
  // Being some package's peer keeps nothing installed under Yarn, so it does not count here.
  const own = ownPackages(project)
  const staying = reachableFrom(own, (it) =>
    namesUnder(it, ...(own.includes(it) ? DEPENDENCY_FIELDS : INSTALLED_WITH_A_PACKAGE)).filter(
      (name) => name !== 'msw',
    ),
  )
  return [...withMsw.values()].filter((it) => it.fields.name !== 'msw' && !staying.has(it.folder))
}

/** The root, and the members of its workspace, which npm and Yarn link into node_modules. */
function ownPackages({ root, files }: Project): Package[] {
  const isLinked = ({ folder, fields }: Package): boolean =>
    installedPackage(String(fields.name), root.folder)?.folder === folder
  return files
    .filter((path) => basename(path) === 'package.json')
    .flatMap((path) => packageIn(dirname(path)) ?? [])
    .filter((it) => it.folder === realpathSync(root.folder) || isLinked(it))
}

function usesInCode({ root, files }: Project, names: ReadonlySet<string>): Use[] {
  const hasTypes = files.some((path) => TSCONFIG.test(basename(path)))
  const neededFor = (specifier: string): string[] => {
    const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)![0]
    const types = `@types/${name.replace(/^@(.+)\//, '$1__')}`
    return (hasTypes ? [name, types] : [name]).filter((it) => names.has(it))
  }
  return files
    .filter((path) => SOURCE_FILE.test(path))
    .flatMap((path) => {
      const file = new TextFile(path)
      // This spares most files the tokenizer.
      const quoted = file.text.match(/(?<=["'`])[\w@][\w./-]*/g) ?? []
      if (!quoted.some((text) => neededFor(text).length > 0)) return []
      return specifiersIn(tokensOf(path, file.text)).flatMap(({ name, start }) => {
        const reason = `${file.pathFrom(root.folder)}:${file.lineAt(start)} imports "${name}"`
        return neededFor(name).map((needed) => ({ name: needed, path, reason }))
      })
    })
}

/** Node's types declare globals such as `process`, which code uses without an import. */
function usesByTypeScript({ files }: Project): Use[] {
  return files
    .filter((path) => TSCONFIG.test(basename(path)))
    .map((path) => ({ name: '@types/node', path, reason: 'TypeScript loads it' }))
}

function usesAsPeer(manifest: Manifest): Use[] {
  const { path, folder } = manifest
  return manifest.dependencyNames().flatMap((dependent) => {
    const installed = dependent === 'msw' ? undefined : installedPackage(dependent, folder)
    const peers = installed ? requiredPeersOf(installed) : []
    return peers.map((name) => ({ name, path, reason: `${dependent} needs it` }))
  })
}

function usesInScripts(manifest: Manifest, packages: readonly Package[]): Use[] {
  return manifest.keysOf(['scripts']).flatMap((script) => {
    const words = String(manifest.get(['scripts', script])).split(/[\s;&|()"']+/)
    const reason = `the script "${script}" runs it`
    return packages
      .filter((installed) => commandsOf(installed).some((command) => words.includes(command)))
      .map(({ fields }) => ({ name: String(fields.name), path: manifest.path, reason }))
  })
}

function commandsOf(installed: Package): string[] {
  const { bin, name } = installed.fields
  return typeof bin === 'string' ? [basename(String(name))] : namesUnder(installed, 'bin')
}

/** The nearest package that asks for msw, since that is what brought the package to the file. */
function manifestFor({ root, manifests }: Project, path: string): Manifest {
  const above = manifests.filter((it) => rangeIn(it) !== undefined && isInside(path, it.folder))
  return above.sort((a, b) => b.folder.length - a.folder.length)[0] ?? root
}

/** Such as in an example, whose own dependencies are not installed. */
function isDeclaredFor(path: string, name: string): boolean {
  const nearest = ancestry(dirname(path)).map(packageIn).find(Boolean)
  return nearest !== undefined && namesUnder(nearest, ...DEPENDENCY_FIELDS).includes(name)
}
