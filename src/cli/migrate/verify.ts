import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CliError } from '../command.ts'
import { installedPackage } from './installed.ts'
import type { Manifest } from './manifest.ts'
import type { Migration } from './migration.ts'
import { findPackageManager, LOCKFILES } from './package-manager.ts'
import { writeAll } from './plan.ts'
import { installCommand, testCommands } from './project-commands.ts'
import { readProject, type Project } from './project.ts'
import { paragraphs, report } from './report.ts'
import { applyMigration, planMigration, sourceFor, type MigrateOptions } from './run.ts'
import { runLogged, type ShellCommand, type ShellRun } from './shell.ts'
import { readResults, type TestResults } from './test-results.ts'
import { linesOf, TextFile } from './text-file.ts'
import { changeOf, filesOfRecord, type Change } from './undo-record.ts'

export interface VerifyOptions extends MigrateOptions {
  readonly installCommand: string | undefined
  readonly testCommand: string | undefined
}

type TestRun = ShellRun & TestResults

const LINES_OF_OUTPUT_SHOWN = 20

/** Switches a project, and throws unless the tests that passed before still pass. */
export function verifyMigration(options: VerifyOptions): void {
  const project = readProject(options.folder)
  sourceFor(project, options.source)
  const manager = findPackageManager(project.root, options.packageManager)
  const install = installCommand(project, manager, options.installCommand)
  const tests = testCommands(project, manager, options.testCommand)
  const logs = mkdtempSync(join(tmpdir(), 'standin-verify-'))
  const run = (step: string, commands: readonly ShellCommand[]): ShellRun => {
    const log = join(logs, `${step}.log`)
    console.log(`Running "${commands[0]!.line}". Its output goes to ${log}`)
    return runLogged(commands, log)
  }
  const runTests = (step: string): TestRun => {
    const result = run(step, tests)
    return { ...result, ...readResults(result.output) }
  }

  const first = watchInstall(project, () => run('install-before', [install]))
  if (!first.hasSucceeded) {
    fail(
      first,
      'The install fails before the switch, so nothing was switched. If it needs other arguments, pass --install-command.',
    )
  }
  // The plan needs the installed packages. It is tried now, so that a refusal comes early.
  checkHasWork(planMigration(options))
  const before = runTests('tests-before')
  if (!before.hasSucceeded && !before.passed) {
    fail(
      before,
      'The tests fail before the switch and none is seen to pass, so nothing was switched. Fix them, or pass --test-command.',
    )
  }

  // It is planned afresh, since a test command may generate or format files.
  const migration = planMigration(options)
  const record = applyMigration(migration, first.changes)
  console.log(`\n${report(migration, false)}\n`)
  const wayBack = `To go back, run "${manager.name === 'npm' ? 'npx' : manager.name} standin migrate --undo" and then "${manager.name} install".`

  const second = watchInstall(migration.project, () => run('install-after', [install]))
  const changes = [...record.changes, ...second.changes]
  writeAll(filesOfRecord(options.folder, { ...record, changes }))
  if (!second.hasSucceeded) fail(second, `The install fails after the switch. ${wayBack}`)
  if (isMswStillInstalled(migration)) {
    fail(
      second,
      `The install has left msw in place, so the tests would prove nothing. Delete node_modules, install, and run them. ${wayBack}`,
    )
  }

  const after = runTests('tests-after')
  console.log(`\n${compare(before, after)}`)
  if (isWorse(before, after)) {
    fail(after, `The tests do worse than before the switch. ${wayBack}`)
  }
  rmSync(logs, { recursive: true, force: true })
  console.log('\nEvery test that passed before still passes.')
}

function checkHasWork({ plan }: Migration): void {
  if (plan.changes.length > 0) return
  throw new CliError(
    'The project is switched already, so there is nothing to compare. Run "standin migrate --undo" first.',
  )
}

function isMswStillInstalled({ project, rewrite }: Migration): boolean {
  const isReal = ({ folder }: Manifest): boolean =>
    installedPackage('msw', folder)?.fields.name === 'msw'
  return !rewrite && project.manifests.some((it) => it.specifierOf('msw') && isReal(it))
}

/** Notes what an install does to the project's files, so that it can be undone too. */
function watchInstall(
  { root, manifests }: Project,
  install: () => ShellRun,
): ShellRun & { changes: Change[] } {
  const files = [
    ...manifests.map(({ path }) => path),
    ...[...Object.keys(LOCKFILES), 'pnpm-workspace.yaml'].map((name) => join(root.folder, name)),
  ].map((path) => new TextFile(path))
  const result = install()
  const changes = files.flatMap((file) => {
    const bytes = new TextFile(file.path).originalBytes
    return bytes && !file.originalBytes?.equals(bytes) ? changeOf(file, bytes, root.folder) : []
  })
  return { ...result, changes }
}

/** The count catches tests that no longer run, and failures whose names could not be read. */
function isWorse(before: TestRun, after: TestRun): boolean {
  if ((after.passed ?? 0) < (before.passed ?? 0)) return true
  if (after.hasSucceeded) return false
  return before.hasSucceeded || failuresOnlyIn(after, before).length > 0
}

function failuresOnlyIn(run: TestRun, other: TestRun): string[] {
  // What a run that succeeded prints may look like a failure, but is none.
  const failuresOf = (it: TestRun): readonly string[] => (it.hasSucceeded ? [] : it.failures)
  return failuresOf(run).filter((name) => !failuresOf(other).includes(name))
}

function compare(before: TestRun, after: TestRun): string {
  const summary = ({ hasSucceeded, passed, seconds }: TestRun): string =>
    `${hasSucceeded ? 'succeeded' : 'failed'} in ${seconds.toFixed(1)} s${passed === undefined ? '' : `, with ${passed} passing`}`
  const list = (title: string, names: string[]): string[] =>
    names.length > 0 ? [title, ...names.map((name) => `  ${name}`)] : []
  return paragraphs(
    [`Before: ${summary(before)}`, `After:  ${summary(after)}`],
    list('Failed only before:', failuresOnlyIn(before, after)),
    list('Failed only after:', failuresOnlyIn(after, before)),
  )
}

function fail({ output }: ShellRun, message: string): never {
  const end = linesOf(output.trimEnd()).slice(-LINES_OF_OUTPUT_SHOWN)
  console.log(['\nThe output ends with:', ...end.map((text) => `  ${text}`), ''].join('\n'))
  throw new CliError(message)
}
