import { CliError } from '../command.ts'
import { aliasMsw, replaceMsw, reviewDependencies } from './dependencies.ts'
import { rewriteImports } from './imports.ts'
import type { Migration } from './migration.ts'
import { rangeIn, readVersions } from './msw-version.ts'
import { findPackageManager } from './package-manager.ts'
import { reviewPatches } from './patches.ts'
import { redirectPaths } from './paths-into-msw.ts'
import { Plan, writeAll } from './plan.ts'
import { readProject, type Project } from './project.ts'
import { paragraphs, report } from './report.ts'
import { rewriteScripts } from './scripts.ts'
import { findSource, type Source } from './source.ts'
import { declareWhatCameWithMsw } from './undeclared.ts'
import { changeOf, filesOfRecord, readRecord, type Change, type UndoRecord } from './undo-record.ts'
import { replaceWorkers } from './workers.ts'

export interface MigrateOptions {
  readonly folder: string
  readonly source: string | undefined
  readonly packageManager: string | undefined
  readonly rewrite: boolean
}

/** Gives the text to print. */
export function runMigration(options: MigrateOptions, isDryRun: boolean): string {
  const migration = planMigration(options)
  const hasChanges = migration.plan.changes.length > 0
  if (hasChanges && !isDryRun) applyMigration(migration)
  const next = isDryRun ? 'Nothing was written.' : `Now run "${migration.manager.name} install".`
  return paragraphs([report(migration, isDryRun)], [hasChanges ? next : 'Nothing to change.'])
}

/** Works out every change in memory. */
export function planMigration(options: MigrateOptions): Migration {
  const project = readProject(options.folder)
  const source = sourceFor(project, options.source)
  const migration: Migration = {
    project,
    source,
    manager: findPackageManager(project.root, options.packageManager),
    rewrite: options.rewrite,
    versionOf: readVersions(project, source),
    plan: new Plan(),
  }

  for (const manifest of project.manifests) {
    migration.plan.include(manifest)
    manifest.apply(...redirectPaths(migration, manifest))
    rewriteScripts(manifest)
  }
  const imported = rewriteImports(migration)
  declareWhatCameWithMsw(migration)
  if (migration.rewrite) replaceMsw(migration)
  else aliasMsw(migration, imported)
  reviewDependencies(migration)
  reviewPatches(migration)
  replaceWorkers(migration)
  return migration
}

/** Writes the plan, and the record by which it is undone. `earlier` is what has led up to it. */
export function applyMigration(migration: Migration, earlier: readonly Change[] = []): UndoRecord {
  const { project, plan, manager, versionOf } = migration
  const { folder } = project.root
  // A run that continues a switch adds to its record. One that starts from msw replaces it.
  const isOnMsw = project.manifests.some(({ path }) => versionOf(path) !== undefined)
  const changes = [
    ...((isOnMsw ? undefined : readRecord(folder))?.changes ?? []),
    ...earlier,
    ...plan.changes.map((file) => changeOf(file, file.toBytes(), folder)),
  ]
  const record = { packageManager: manager.name, changes }
  writeAll([...filesOfRecord(folder, record), ...plan.changes])
  return record
}

/** Where standin is to come from. Throws if there is nothing to switch, or nothing to switch to. */
export function sourceFor({ root, manifests }: Project, given: string | undefined): Source {
  if (manifests.some((it) => (rangeIn(it) ?? it.specifierOf('standin')) !== undefined)) {
    return findSource(manifests, given)
  }
  throw new CliError(`${root.path} does not depend on msw, so there is nothing to switch.`)
}
