import { basename } from 'node:path'
import type { Migration } from './migration.ts'
import { TextFile } from './text-file.ts'

/** As patch-package, pnpm and Yarn name a patch of msw or of its interceptors. */
const PATCH_OF_MSW = /^(msw|@mswjs(\+|__|-)interceptors)([+@]\d.*|-npm-.*)?\.patch$/

/** A patch of a package that is no longer there makes the install fail. */
export function reviewPatches({ project, plan }: Migration): void {
  for (const path of project.files.filter((it) => PATCH_OF_MSW.test(basename(it)))) {
    plan.notice(
      new TextFile(path),
      0,
      'This patch does not apply to standin. Delete it, and any setting that names it.',
    )
  }
}
