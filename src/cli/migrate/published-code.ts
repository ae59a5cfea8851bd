// Code for msw 1 has to import `msw/legacy`, which msw itself lacks. A library that leaves msw to
// its users would then break for all of them, so that takes an explicit `--rewrite`.
import { CliError } from '../command.ts'
import type { Migration } from './migration.ts'
import { isInside } from './project.ts'
import type { TextFile } from './text-file.ts'

const TEST_FILE = /(^|\/)(tests?|__tests__|e2e)\/|[.-](test|spec|stories|setup)\.|setup-?tests\./i

export function checkMayImportLegacy({ project, rewrite }: Migration, file: TextFile): void {
  const [owner] = project.manifests
    .filter(({ folder }) => isInside(file.path, folder))
    .sort((a, b) => b.folder.length - a.folder.length)
  if (rewrite || !owner?.get(['peerDependencies', 'msw']) || owner.get(['private'])) return
  if (TEST_FILE.test(file.pathFrom(owner.folder))) return
  throw new CliError(
    `${owner.path} has msw 1 as a peer, and ${file.pathFrom(owner.folder)} would have to import a path that only standin has, which breaks users who stay on msw. Nothing was changed. Pass --rewrite to move the library to standin, or mark it "private" if it is not published.`,
  )
}
