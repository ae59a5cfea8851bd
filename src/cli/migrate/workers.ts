import { lstatSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { readWorkerScript } from '../worker-script.ts'
import type { Migration } from './migration.ts'
import { TextFile } from './text-file.ts'

/** Replaces each copy of the worker, and writes one to each saved directory. */
export function replaceWorkers({ project, plan }: Migration): void {
  const saved = project.manifests.flatMap((manifest) =>
    ['msw', 'standin']
      .flatMap((field) => manifest.get([field, 'workerDirectory']))
      .filter((directory) => typeof directory === 'string')
      .map((directory) => join(resolve(manifest.folder, directory), WORKER_FILE)),
  )
  const script = readWorkerScript()
  for (const path of new Set([
    ...project.files.filter((it) => basename(it) === WORKER_FILE),
    ...saved,
  ])) {
    const file = new TextFile(path)
    // It may lead into node_modules, whose files pnpm shares with every other project.
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      plan.notice(
        file,
        0,
        "This is a link, so it was left. Check that it leads to standin's worker.",
      )
      continue
    }
    file.text = script.replaceAll('\n', file.lineEnd)
    plan.include(file)
  }
}
