import { existsSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import { installedPackage } from './installed.ts'
import type { Manifest } from './manifest.ts'

/** Where the package manager is to get standin. */
export type Source =
  | { readonly kind: 'path'; readonly protocol: string; readonly path: string }
  | { readonly kind: 'url'; readonly url: string }
  | { readonly kind: 'registry'; readonly name: string; readonly range: string }

/** Package managers also take `file://../folder`, which is a relative path and no URL. */
const FILE_URL = process.platform === 'win32' ? /^file:\/(?!\/\.)/ : /^file:\/\/(localhost)?\//

/** The source that is given, or else the one that the project has already. */
export function findSource(manifests: readonly Manifest[], given: string | undefined): Source {
  if (given) return checked(parseSource(given, process.cwd()), given)
  for (const manifest of manifests) {
    const own = manifest.specifierOf('standin') ?? aliasIn(manifest)
    if (own) return parseSource(own, manifest.folder)
  }
  throw new CliError(
    'The project does not depend on standin yet. Install it, or say where it is: --source <tarball, git URL or version>.',
  )
}

/** How a package.json in `folder` asks for the source under a name. */
export function specifierFor(source: Source, name: 'msw' | 'standin', folder: string): string {
  if (source.kind === 'url') return source.url
  if (source.kind === 'registry') {
    return source.name === name ? source.range : `npm:${source.name}@${source.range}`
  }
  return `${source.protocol}:${relative(folder, source.path).replaceAll(sep, '/')}`
}

/** The specifier of `msw`, if that stands for standin. */
export function aliasIn(manifest: Manifest): string | undefined {
  const specifier = manifest.specifierOf('msw')
  if (!specifier || !/[:/]/.test(specifier)) return undefined
  const isInstalled = installedPackage('msw', manifest.folder)?.fields.name === 'standin'
  return isInstalled || specifier.includes('standin') ? specifier : undefined
}

function parseSource(text: string, base: string): Source {
  const [, name, range = 'latest'] =
    /^npm:(@?[^@]+)(?:@(.+))?$/.exec(text) ?? /^(standin)@(.+)/.exec(text) ?? []
  if (name) return { kind: 'registry', name, range }
  if (FILE_URL.test(text)) return { kind: 'path', protocol: 'file', path: pathOfUrl(text) }
  const [, protocol, path] = /^(file|link|portal):(?:\/\/)?(.*)/.exec(text) ?? []
  if (protocol) return { kind: 'path', protocol, path: resolve(base, path!) }
  if (/^(catalog|workspace):/.test(text)) {
    throw new CliError(
      `An alias cannot point at "${text}". Give --source <tarball, git URL or version>.`,
    )
  }
  const isRemote = /^[a-z][\w+]+:|^git@/i.test(text)
  if (!isRemote && /^[./\\]|^[a-z]:|\.(tgz|tar|tar\.gz)$/i.test(text)) {
    return { kind: 'path', protocol: 'file', path: resolve(base, text) }
  }
  if (isRemote || text.includes('/')) return { kind: 'url', url: text }
  return { kind: 'registry', name: 'standin', range: text }
}

function pathOfUrl(url: string): string {
  try {
    // People also put a path after `file://` as it is, with no escapes.
    return fileURLToPath(url.replace(/%(?![\da-f]{2})|[#?]/gi, encodeURIComponent))
  } catch (error) {
    throw new CliError(`"${url}" names no file: ${messageOf(error)}. Give --source a plain path.`)
  }
}

function checked(source: Source, given: string): Source {
  if (source.kind !== 'path' || existsSync(source.path)) return source
  throw new CliError(`--source is "${given}", but ${source.path} does not exist.`)
}
