// The commands of a project that `--verify` runs.
import { CliError } from '../command.ts'
import type { Manifest } from './manifest.ts'
import type { PackageManager } from './package-manager.ts'
import type { Project } from './project.ts'
import type { ShellCommand } from './shell.ts'

/** CI=true ends the watch mode that Vitest and Create React App start by default, but not this. */
const WATCHES = /(^|\s)--watch(All)?(=true)?(?=$|\s(?!false\b))/
const PLACEHOLDER = /no test specified/
const FIX = 'Name a command that runs the tests once: --test-command "npx vitest run".'

export function installCommand(
  { root }: Project,
  { name }: PackageManager,
  given: string | undefined,
): ShellCommand {
  // On a CI server pnpm and Yarn would refuse to update the lockfile, which a switch needs.
  return {
    line: given ?? (name === 'pnpm' ? 'pnpm install --no-frozen-lockfile' : `${name} install`),
    folder: root.folder,
    env: { YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' },
  }
}

/** The root's test script, or else that of each package that has to do with msw. */
export function testCommands(
  { root, manifests }: Project,
  { name }: PackageManager,
  given: string | undefined,
): ShellCommand[] {
  const env = { CI: 'true' }
  if (given) return [{ line: given, folder: root.folder, env }]
  const tested = testScriptOf(root) ? [root] : manifests.filter(testScriptOf)
  if (tested.length === 0) throw new CliError(`${root.path} has no "test" script. ${FIX}`)
  const watching = tested.find((manifest) => WATCHES.test(testScriptOf(manifest)!))
  if (watching) {
    throw new CliError(`The "test" script in ${watching.path} watches, and would not end. ${FIX}`)
  }
  return tested.map(({ folder }) => ({ line: `${name} run test`, folder, env }))
}

function testScriptOf(manifest: Manifest): string | undefined {
  const script = manifest.get(['scripts', 'test'])
  return typeof script === 'string' && !PLACEHOLDER.test(script) ? script : undefined
}
