import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { bareMessageOf, StandinError } from '../../core/base/errors.ts'
import { loadDocument } from '../../sources/openapi/document/load.ts'
import { readOperations } from '../../sources/openapi/document/operations.ts'
import { routesFor } from '../../sources/openapi/routing/routes.ts'
import { CliError } from '../command.ts'
import { moduleText } from './module-text.ts'
import { readOwnModule, writeModule } from './output-file.ts'

export interface Job {
  /** A path or a URL. */
  readonly spec: string
  readonly folder: string
  readonly allowRefs: readonly string[]
  readonly packageName: string
  readonly onlyChecks: boolean
}

export interface Outcome {
  readonly summary: string
  readonly isWritten: boolean
  readonly warnings: readonly string[]
  /** The files that the document was read from. */
  readonly files: readonly string[]
}

export async function generateModule(job: Job): Promise<Outcome> {
  try {
    return await attempt(job)
  } catch (error) {
    throw error instanceof StandinError ? new CliError(inCommandTerms(bareMessageOf(error))) : error
  }
}

async function attempt({
  spec,
  folder,
  allowRefs,
  packageName,
  onlyChecks,
}: Job): Promise<Outcome> {
  const { document, files } = await loadDocument(spec, allowRefs)
  const read = readOperations(document)
  const { routes, unroutable } = routesFor(document, read.operations, undefined)
  const routable = new Set(routes.operations)
  const operations = read.operations.filter((operation) => routable.has(operation))
  const text = moduleText(document, operations, packageName)

  const path = join(folder, 'index.ts')
  const existing = readOwnModule(path)
  const isWritten = existing !== text
  if (isWritten && onlyChecks) {
    const state = existing === undefined ? 'is missing' : 'is out of date'
    throw new CliError(`${path} ${state}. Run this again without --check.`)
  }
  if (isWritten) writeModule(path, text)

  const count = `${operations.length} operation${operations.length === 1 ? '' : 's'}`
  return {
    summary: isWritten ? `Wrote ${path}, with ${count}.` : `${path} is up to date.`,
    isWritten,
    warnings: [...read.problems, ...unroutable].map(({ location, message }) =>
      inCommandTerms(`${location}: ${message}`),
    ),
    files: files.filter(({ protocol }) => protocol === 'file:').map((url) => fileURLToPath(url)),
  }
}

export function report({ summary, warnings }: Outcome): void {
  for (const warning of warnings) console.error(`standin: ${warning}`)
  console.log(summary)
}

function inCommandTerms(message: string): string {
  return message.replace('the option allowRefs', '--allow-refs')
}
