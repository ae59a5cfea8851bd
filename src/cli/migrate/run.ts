import { CliError } from '../command.ts'
import { aliasMsw, replaceMsw, reviewDependencies } from './dependencies.ts'
import { rewriteImports } from './imports.ts'
import type { Migration } from './migration.ts'
import { readMajors } from './msw-version.ts'
import { findPackageManager } from './package-manager.ts'
import { Plan } from './plan.ts'
import { readProject } from './project.ts'
import { report } from './report.ts'
import { rewriteScripts } from './scripts.ts'
import { findSource } from './source.ts'
import { replaceWorkers } from './workers.ts'

export interface MigrateOptions {
  readonly folder: string
  readonly source: string | undefined
  readonly packageManager: string | undefined
  readonly rewrite: boolean
  readonly dryRun: boolean
}

/** Plans every change in memory before it makes one. Gives the text to print. */
export function runMigration(options: MigrateOptions): string {
  const project = readProject(options.folder)
  const lists = (name: string): boolean =>
    project.manifests.some((it) => it.specifierOf(name) !== undefined)
  if (!lists('msw') && !lists('standin')) {
    throw new CliError(
      `${project.root.path} does not depend on msw, so there is nothing to switch.`,
    )
  }
  const source = findSource(project.manifests, options.source)
  const migration: Migration = {
    project,
    source,
    manager: findPackageManager(project.root, options.packageManager),
    // With no msw to make an alias of, only standin's own name can work.
    rewrite: options.rewrite || !lists('msw'),
    majorOf: readMajors(project, source),
    plan: new Plan(),
  }

  for (const manifest of project.manifests) {
    migration.plan.include(manifest)
    rewriteScripts(manifest)
  }
  const { isStandinImported } = rewriteImports(migration)
  if (migration.rewrite) replaceMsw(migration)
  else aliasMsw(migration, isStandinImported)
  reviewDependencies(migration)
  replaceWorkers(migration)

  if (!options.dryRun) migration.plan.write()
  return report(migration, options.dryRun)
}
