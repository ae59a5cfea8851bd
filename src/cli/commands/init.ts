import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { CliError, type Command } from '../command.ts'
import { PackageJson } from '../package-json.ts'
import { readWorkerScript } from '../worker-script.ts'

export const init: Command = {
  name: 'init',
  summary: 'Copy the Service Worker into [dir], or into each saved directory',
  positionals: ['[dir]'],
  options: {
    save: { summary: 'Remember the directory in package.json' },
    cwd: { value: 'path', summary: 'Work in this folder instead of the current one' },
  },
  run({ positionals: [directory], values, switches }) {
    const project = resolve(values.cwd ?? '.')
    if (!isFolder(project)) throw new CliError(`--cwd must name a folder, and ${project} is none.`)
    if (directory === '') throw new CliError('The directory is empty text. Is a variable unset?')

    if (directory === undefined) {
      if (switches.save) throw new CliError('--save needs a directory: standin init public --save.')
      refresh(project)
    } else if (switches.save) {
      copyAndSave(project, directory)
    } else {
      copyWorker(resolve(project, directory))
    }
  },
}

function refresh(project: string): void {
  const manifest = PackageJson.read(project)
  const directories = manifest ? savedDirectories(manifest, project) : new Set<string>()
  if (directories.size === 0) {
    throw new CliError(
      `No directory is saved in ${join(project, 'package.json')}. Name the one your app serves: standin init public --save.`,
    )
  }
  for (const directory of directories) copyWorker(directory)
}

function copyAndSave(project: string, directory: string): void {
  // Read first, so that a broken package.json leaves the project untouched.
  const manifest = PackageJson.read(project)
  if (!manifest) {
    throw new CliError(
      `There is no package.json in ${project} to save to. Run this in your project's folder, or leave out --save.`,
    )
  }
  const target = resolve(project, directory)
  const isSaved = savedDirectories(manifest, project).has(target)
  copyWorker(target)
  if (isSaved) return

  // Relative and with forward slashes, so that it holds on every teammate's machine.
  const portable = relative(project, target).replaceAll(sep, '/') || '.'
  manifest.write('standin', {
    ...(manifest.fields.standin as object | undefined),
    workerDirectory: [...listedUnder('standin', manifest), portable],
  })
  console.log(`Saved "${portable}" in package.json. After an upgrade, run "standin init".`)
}

function savedDirectories(manifest: PackageJson, project: string): Set<string> {
  const listed = [...listedUnder('standin', manifest), ...listedUnder('msw', manifest)]
  return new Set(listed.map((directory) => resolve(project, directory)))
}

function listedUnder(field: string, { fields, path }: PackageJson): string[] {
  const settings = fields[field] ?? {}
  const listed = isRecord(settings) && [settings.workerDirectory ?? []].flat()
  if (listed && listed.every((directory) => typeof directory === 'string')) return listed
  throw new CliError(`"${field}" in ${path} must look like { "workerDirectory": ["public"] }.`)
}

function copyWorker(directory: string): void {
  const target = join(directory, WORKER_FILE)
  // Not copyFile, which would pass on the read-only mode that some package stores give their files.
  const script = readWorkerScript()
  try {
    mkdirSync(directory, { recursive: true })
    writeFileSync(target, script)
  } catch (error) {
    throw new CliError(`Cannot write ${target}: ${messageOf(error)}. Name a writable folder.`)
  }
  console.log(`Wrote ${relative('.', target)}`)
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}
