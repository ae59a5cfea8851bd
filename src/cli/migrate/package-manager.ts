import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { CliError } from '../command.ts'
import type { Manifest } from './manifest.ts'
import { TextFile } from './text-file.ts'

const NAMES = ['npm', 'pnpm', 'yarn'] as const

export interface PackageManager {
  readonly name: (typeof NAMES)[number]
  readonly major: number | undefined
}

export const LOCKFILES: Readonly<Record<string, string>> = {
  'package-lock.json': 'npm',
  'npm-shrinkwrap.json': 'npm',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
}

const FIX = 'Name one with --package-manager npm, pnpm or yarn.'

export function findPackageManager(root: Manifest, given: string | undefined): PackageManager {
  const declared = root.get(['packageManager'])
  const agent = process.env.npm_config_user_agent?.replace('/', '@')
  const wanted =
    given ?? (typeof declared === 'string' ? declared : (byFiles(root) ?? agent ?? 'npm'))
  const name = NAMES.find((it) => it === wanted.split('@')[0])
  if (!name) throw new CliError(`This cannot set up the package manager "${wanted}". ${FIX}`)

  // pnpm records the release that last installed.
  const installed =
    name === 'pnpm' && new TextFile(join(root.folder, 'node_modules/.modules.yaml')).text
  const major = [wanted, declared, installed, agent]
    .map((hint) => new RegExp(`\\b${name}@(\\d+)`).exec(String(hint))?.[1])
    .find(Boolean)
  return { name, major: major ? Number(major) : undefined }
}

function byFiles({ folder }: Manifest): string | undefined {
  const found = Object.keys(LOCKFILES).filter((file) => existsSync(join(folder, file)))
  const [name, other] = new Set(found.map((file) => LOCKFILES[file]))
  if (other) throw new CliError(`The project has ${found.join(' and ')}. ${FIX}`)
  return name ?? (existsSync(join(folder, 'pnpm-workspace.yaml')) ? 'pnpm' : undefined)
}
