import { warn } from '../../core/base/log.ts'
import { invalidDocument } from '../../documents/document-error.ts'
import { misfitMessage, writtenBodies } from './answers/written-bodies.ts'
import { unlessBroken, type OpenApiDocument, type OpenApiProblem } from './document/document.ts'
import type { Operation } from './operation.ts'

const MAX_SHOWN = 10

/** Prints what cannot be used, or throws if that leaves nothing to mock. */
export function announce(
  problems: readonly OpenApiProblem[],
  operationCount: number,
  name: string,
): void {
  if (problems.length === 0) {
    if (operationCount === 0) warn(`${name} has no operations under "paths", so nothing is mocked.`)
    return
  }
  const lines = problems.slice(0, MAX_SHOWN).map((it) => `${it.location}: ${it.message}`)
  if (operationCount === 0) {
    throw invalidDocument(name, ['None of its operations can be used.', ...lines].join('\n  '))
  }
  if (problems.length > lines.length) lines.push(`All ${problems.length} are in "problems".`)
  warn(['Parts of the document cannot be used. The rest is mocked.', ...lines].join('\n  '))
}

/** The examples of responses that break their schemas. This reads the schema of each. */
export function exampleProblems(
  document: OpenApiDocument,
  operations: readonly Operation[],
): OpenApiProblem[] {
  const messages = new Map<string, string>()
  for (const response of operations.flatMap((it) => readable(() => it.contract().responses))) {
    for (const content of readable(() => response.contents)) {
      for (const { pointer, violation } of readable(() => [...writtenBodies(content)])) {
        if (violation) messages.set(pointer, misfitMessage(violation))
      }
    }
  }
  return [...messages].map(([at, message]) => ({ location: document.placeOf(at), message }))
}

/** A part that cannot be read is a problem of its own. */
function readable<Item>(read: () => readonly Item[]): readonly Item[] {
  return unlessBroken(read) ?? []
}
