import { bareMessageOf } from '../../../core/base/errors.ts'
import { asObject, asString, isObject, own } from '../json.ts'
import { lazy } from '../lazy.ts'
import type { Operation } from '../operation.ts'
import { ContractReader } from './contract-reader.ts'
import {
  child,
  children,
  refOf,
  type Located,
  type OpenApiDocument,
  type OpenApiProblem,
} from './document.ts'
import { serversOf } from './servers.ts'
import { spanningParameters } from './spanning-parameters.ts'
import { SwaggerReader } from './swagger-reader.ts'

const METHODS = /^(get|put|post|delete|options|head|patch|trace|query)$/
const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

/** A document's operations in its own order, and all that is known so far to be wrong with it. */
export function readOperations(document: OpenApiDocument): {
  operations: Operation[]
  /** For the paths and operations that could not be read. Their `contract()` throws the reason. */
  placeholders: Operation[]
  problems: OpenApiProblem[]
} {
  const reader = new (document.version === '2.0' ? SwaggerReader : ContractReader)(document)
  const operations = new Map<string, Operation>()
  const problems = new Map(document.brokenRefs)
  const readings = lazy((): Map<string, Operation> => {
    const all = [...operations.values()].filter(({ method }) => method === 'GET')
    return new Map(all.map((it) => [shapeOf(it.path), it]))
  })

  /** Undefined if the references lead nowhere, which is then among the problems. */
  const follow = (written: Located): Located | undefined => {
    try {
      return document.resolve(written)
    } catch (error) {
      const message = bareMessageOf(error).replace(`${document.placeOf(written.pointer)}: `, '')
      return void problems.set(written.pointer, message)
    }
  }

  const placeholders: Operation[] = []
  /** So that a request for it is told why, and does not go on to the real server. */
  const holdPlace = (
    method: string,
    path: string,
    { pointer }: Located,
    holders: Located[],
  ): void => {
    const route = `${method} ${path}`
    const servers = serversOf(
      document,
      holders.map(({ value }) => value),
    )
    const contract = (): never => {
      throw document.error(pointer, problems.get(pointer)!)
    }
    placeholders.push({
      id: route,
      route,
      method,
      path,
      pointer,
      summary: undefined,
      servers,
      spanning: [],
      readingAt: () => undefined,
      contract,
    })
  }

  const paths = follow(document.at('paths'))
  if (paths && !isObject(paths.value ?? {})) {
    throw document.error(paths.pointer, 'This must be an object, with a key for each path.')
  }
  for (const [path, written] of paths ? children(paths) : []) {
    if (path.startsWith('x-')) continue
    const pathItem = follow(written)
    if (!pathItem) {
      for (const method of USUAL_METHODS) holdPlace(method, path, written, [written])
      continue
    }
    const holders = refOf(written.value) ? [written, pathItem] : [pathItem]
    for (const [method, found] of holders.flatMap(methodsOf)) {
      const at = follow(found)
      if (!at) {
        holdPlace(method, path, found, holders)
        continue
      }
      if (!isObject(at.value)) {
        problems.set(at.pointer, 'An operation must be an object. Describe it, or remove it.')
        holdPlace(method, path, at, holders)
        continue
      }
      const statuses = Object.keys(asObject(at.value.responses))
      if (statuses.length > 0 && statuses.every((status) => status.startsWith('1'))) {
        problems.set(at.pointer, 'It only switches protocols. Mock a WebSocket with ws.link().')
        continue
      }
      const route = `${method} ${path}`
      const { operationId = route, summary } = at.value
      const id = operations.has(String(operationId)) ? route : String(operationId)
      const withParameters = holders.find(({ value }) => own(value, 'parameters')) ?? pathItem
      operations.set(id, {
        id,
        route,
        method,
        path,
        pointer: at.pointer,
        summary: asString(summary),
        servers: serversOf(document, [at.value, ...holders.map(({ value }) => value)]),
        spanning: path.includes('{') ? spanningParameters(document, [withParameters, at]) : [],
        readingAt: (more) => readings().get(shapeOf(path) + more),
        contract: lazy(() => reader.read(at, withParameters)),
      })
    }
  }
  return {
    operations: [...operations.values()],
    placeholders,
    problems: [...problems].map(([at, message]) => ({ location: document.placeOf(at), message })),
  }
}

function shapeOf(path: string): string {
  return path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '')
}

function methodsOf(pathItem: Located): Array<[method: string, operation: Located]> {
  const standard = children(pathItem).filter(([key]) => METHODS.test(key.toLowerCase()))
  const all = [...standard, ...children(child(pathItem, 'additionalOperations'))]
  return all.map(([method, operation]) => [method.toUpperCase(), operation])
}
