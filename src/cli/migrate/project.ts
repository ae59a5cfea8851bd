import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, readdirSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import { ancestry, packageIn } from './installed.ts'
import { Manifest } from './manifest.ts'
import { LOCKFILES } from './package-manager.ts'
import { TextFile } from './text-file.ts'

export interface Project {
  readonly root: Manifest
  /** The root's, and each other package.json that mentions msw. */
  readonly manifests: readonly Manifest[]
  readonly files: readonly string[]
  /** Folders that have a lockfile of their own, and so are other projects. */
  readonly nested: readonly string[]
}

export const TSCONFIG = /^[jt]sconfig.*\.json$/

const NEVER_SOURCE = /^(node_modules|\.git|\.yarn|\.pnpm-store|\.pnp\..*)$/

/** Stands in for .gitignore where there is no repository. */
const USUALLY_BUILT =
  /^(dist|build|out|coverage|storybook-static|\.(next|nuxt|output|svelte-kit|turbo|cache|angular))$/

export function readProject(folder: string): Project {
  const root = new Manifest(join(folder, 'package.json'))
  checkIsRoot(folder)
  const listed = (trackedFiles(folder) ?? walk(folder)).sort()
  const lockfiles = listed.filter((file) => Object.hasOwn(LOCKFILES, basename(file)))
  const nested = [...new Set(lockfiles.map(dirname))].filter((it) => it !== folder)
  const files = listed.filter((file) => !nested.some((it) => isInside(file, it)))
  const members = files
    .filter((file) => basename(file) === 'package.json' && file !== root.path)
    .filter((file) => /\bmsw\b/.test(new TextFile(file).text))
    .map((file) => new Manifest(file))
  return { root, manifests: [root, ...members], files, nested }
}

export function isInside(path: string, folder: string): boolean {
  return path.startsWith(folder + sep)
}

/** An override counts only at the root of a workspace. */
function checkIsRoot(folder: string): void {
  const has = (name: string, place: string): boolean => existsSync(join(place, name))
  if (Object.keys(LOCKFILES).some((name) => has(name, folder))) return
  const workspace = ancestry(folder).find(
    (it) => has('pnpm-workspace.yaml', it) || packageIn(it)?.fields.workspaces,
  )
  if (!workspace || workspace === folder) return
  throw new CliError(
    `${folder} is part of a workspace, which is switched as a whole. Run this in ${workspace}.`,
  )
}

/** What git tracks or would track. Undefined where git has nothing to say. */
function trackedFiles(folder: string): string[] | undefined {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard']
  const { status, stdout } = spawnSync('git', args, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  const names = status === 0 ? [...new Set(stdout.split('\0'))] : []
  if (!names.includes('package.json')) return undefined
  return names
    .filter((name) => !name.split('/').some((part) => NEVER_SOURCE.test(part)))
    .map((name) => join(folder, name))
    .filter((path) => lstatSync(path, { throwIfNoEntry: false })?.isFile())
}

function walk(folder: string): string[] {
  try {
    const isPackage = existsSync(join(folder, 'package.json'))
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name)
      if (NEVER_SOURCE.test(entry.name)) return []
      if (entry.isDirectory()) return isPackage && USUALLY_BUILT.test(entry.name) ? [] : walk(path)
      return entry.isFile() ? [path] : []
    })
  } catch (error) {
    if (error instanceof CliError) throw error
    throw new CliError(`${folder} cannot be read: ${messageOf(error)}. Fix it, and run this again.`)
  }
}
