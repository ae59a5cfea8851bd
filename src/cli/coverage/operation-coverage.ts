import { bareMessageOf } from '../../core/base/errors.ts'
import { groupBy } from '../../core/base/group-by.ts'
import { NETWORK_ERROR } from '../../coverage/format.ts'
import { unmaskerFor } from '../../coverage/masked-path.ts'
import { responseSpecFor } from '../../sources/openapi/contract/response-check.ts'
import { isInvalidDocument } from '../../sources/openapi/document/document.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { templateOf } from '../../sources/openapi/routing/path-template.ts'
import type { OperationFinder } from '../operations/operation-finder.ts'
import { printProblem } from '../serve/output.ts'
import type { Seen } from './read-folder.ts'
import { statusNames, type OperationCoverage } from './report.ts'

/** For each operation of a document, which of its statuses a mock gave to the app. */
export function operationCoverage(
  api: OperationFinder,
  { handlers, ownAnswers }: Seen,
): OperationCoverage[] {
  const unmask = unmaskerFor(
    api.operations.flatMap((it) => [templateOf(it), ...api.serversOf(it)].map(({ path }) => path)),
  )
  const all = [...handlers, { name: undefined, answers: ownAnswers }].flatMap(({ name, answers }) =>
    answers.map(({ method, origin, path, status }) => ({
      name,
      method,
      origin,
      path: unmask(path),
      status,
    })),
  )
  // Every worker reports much the same, and each answer is tried against every operation.
  const distinct = new Map(all.map((answer) => [JSON.stringify(answer), answer]))
  const answers = [...distinct.values()].filter(({ status }) => status !== NETWORK_ERROR)
  const isOwn = api.ownOrigins(answers)
  const byOperation = groupBy(
    answers.filter(({ origin }) => isOwn(origin)),
    (answer) => api.find(answer)[0]?.id ?? '',
  )
  if (answers.length > 0 && !api.operations.some(({ id }) => byOperation.has(id))) {
    printProblem(
      `No request was for an operation of ${api.document.name}. If the tests call its API under another prefix, give that as --base-url.`,
    )
  }
  return api.operations.flatMap((operation) => {
    const statuses = byOperation.get(operation.id)?.map(({ status }) => status) ?? []
    try {
      return coverageOf(operation, statuses)
    } catch (error) {
      if (!isInvalidDocument(error)) throw error
      printProblem(`${operation.route} is left out. ${bareMessageOf(error)}`)
      return []
    }
  })
}

function coverageOf(operation: Operation, statuses: readonly number[]): OperationCoverage {
  const documented = operation.contract().responses.map(({ status }) => status)
  const met = new Set(statuses.map((status) => responseSpecFor(operation, status)?.status))
  return {
    id: operation.id,
    route: operation.route,
    tested: documented.filter((status) => met.has(status)).sort(),
    untested: documented.filter((status) => !met.has(status)).sort(),
    undocumented: statusNames(statuses.filter((status) => !responseSpecFor(operation, status))),
  }
}
