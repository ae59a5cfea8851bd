import { ANY_VALUE } from '../../coverage/masked-path.ts'
import { printProblem } from '../serve/output.ts'
import type { OpenApiDocument } from '../../sources/openapi/document/document.ts'
import { loadDocument } from '../../sources/openapi/document/load.ts'
import { readOperations } from '../../sources/openapi/document/operations.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { decodeLeniently } from '../../sources/openapi/pointer.ts'
import { PLACEHOLDER, templateOf } from '../../sources/openapi/routing/path-template.ts'
import { routesFor } from '../../sources/openapi/routing/routes.ts'
import { splitAddress, type Address } from './address.ts'

/** What a handler answers, or has answered. */
export interface Endpoint extends Address {
  /** Undefined for a handler of every method. */
  readonly method: string | undefined
  /** The handler's name, which may be an operation's id. */
  readonly name?: string | undefined
}

const LOOPBACK = /\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/

export async function readApi(
  source: string,
  baseUrl: string | undefined,
): Promise<OperationFinder> {
  const { document } = await loadDocument(source)
  const { operations, problems } = readOperations(document)
  for (const { location, message } of problems) printProblem(`${location}: ${message}`)
  return new OperationFinder(document, operations, baseUrl)
}

/**
 * Says which of a document's operations an endpoint is. The routes of `fromOpenApi()` cannot: they
 * need a whole URL, while here values are unknown, and mocks seldom use the document's own host.
 */
export class OperationFinder {
  readonly document: OpenApiDocument
  /** In the document's order. */
  readonly operations: readonly Operation[]
  readonly #baseUrl: string | undefined
  /** The most specific first. */
  readonly #patterns: ReadonlyArray<readonly [Operation, RegExp]>

  constructor(document: OpenApiDocument, operations: Operation[], baseUrl: string | undefined) {
    this.document = document
    this.operations = operations
    this.#baseUrl = baseUrl
    const { routes } = routesFor(document, operations, undefined)
    this.#patterns = routes.operations.map((it) => [it, patternOf(it, this.serversOf(it))])
  }

  serversOf({ servers }: Operation): Address[] {
    return (this.#baseUrl === undefined ? servers : [this.#baseUrl]).map(splitAddress)
  }

  /** One operation for each method that the endpoint answers. Its origin is not looked at. */
  find({ method, path, name }: Endpoint): Operation[] {
    const text = decodeLeniently(path)
    const matching = this.#patterns
      .filter(([it, pattern]) => (!method || it.method === method) && pattern.test(text))
      .map(([operation]) => operation)
    const named = matching.find(({ id }) => id === name)
    if (named) return [named]
    // The query is not known, so a path such as `/bucket?acl` comes after a plain `/bucket`.
    const isPlain = (it: Operation): number => Number(templateOf(it).query.length === 0)
    const ranked = matching.sort((a, b) => isPlain(b) - isPlain(a))
    return ranked.filter((it) => it === ranked.find((other) => other.method === it.method))
  }

  /**
   * Gives a test of whether an origin is this API's, and not that of another which is mocked too.
   * If no endpoint is at one of the document's hosts, any host with one of its operations counts.
   */
  ownOrigins(endpoints: readonly Endpoint[]): (origin: string | undefined) => boolean {
    const hostOf = (origin: string): string => origin.replace(/^.*\/\//, '').toLowerCase()
    const servers = this.operations.flatMap((it) => this.serversOf(it))
    const named = new Set(servers.flatMap(({ origin }) => (origin ? hostOf(origin) : [])))
    const matching = endpoints.filter((it) => this.find(it).length > 0)
    const used = new Set(matching.flatMap(({ origin }) => (origin ? hostOf(origin) : [])))
    const isGiven = this.#baseUrl !== undefined && named.size > 0
    const hosts = isGiven || [...used].some((host) => named.has(host)) ? named : used
    // In a page, a relative path is asked for at the app's own local server.
    return (origin) =>
      !origin || hosts.has(hostOf(origin)) || (LOOPBACK.test(origin) && used.has(hostOf(origin)))
  }
}

/** A server's own path, such as `/api/v1`, may be left out, or only its start. */
function patternOf(operation: Operation, servers: readonly Address[]): RegExp {
  const bases = servers.map(({ path }) =>
    path
      .split('/')
      .filter(Boolean)
      .reduce((base, segment) => `(?:${base}/(?:${toSource(segment)}|\\${ANY_VALUE}))?`, ''),
  )
  const path = toSource(decodeLeniently(templateOf(operation).path).replace(/\/$/, ''))
  return new RegExp(`^(?:${bases.join('|')})${path}/?$`, 'i')
}

function toSource(template: string): string {
  const sourceOf = (piece: string, index: number): string => {
    if (index % 2 === 0) return piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    return /^\+|[+*]$/.test(piece) ? '.+' : '[^/]+'
  }
  return template.split(PLACEHOLDER).map(sourceOf).join('')
}
