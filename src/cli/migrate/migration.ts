import type { MswVersion } from './msw-version.ts'
import type { PackageManager } from './package-manager.ts'
import type { Plan } from './plan.ts'
import type { Project } from './project.ts'
import type { Source } from './source.ts'

/** What every step of a migration works from. */
export interface Migration {
  readonly project: Project
  readonly manager: PackageManager
  readonly source: Source
  /** Whether code is to import standin by its own name. */
  readonly rewrite: boolean
  readonly plan: Plan
  versionOf(path: string): MswVersion
}
