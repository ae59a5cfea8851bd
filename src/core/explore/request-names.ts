import type { Exchange } from '../exchange/exchange.ts'
import { redactUrl } from '../http/redaction.ts'
import { hostnameOf } from '../http/url.ts'
import { hashOf, type RequestId } from './schedule.ts'

interface Named {
  readonly method: string
  readonly host: string
  /** The path and query, and a GraphQL operation's name. */
  readonly rest: string
  /** 1 for the first such request of a run. */
  readonly count: number
}

/** Gives each request the same id in every run, and remembers what to call it. */
export class RequestNames {
  readonly #named = new Map<RequestId, Named>()

  /** `counts` has the run's requests so far. Ports and bodies are left out, since they often vary. */
  idOf({ method, url }: Exchange, operation: string, counts: Map<string, number>): RequestId {
    const host = hostnameOf(url)
    const target = url.href.slice(url.origin.length)
    const key = `${method} ${host}${target} ${operation}`
    const count = (counts.get(key) ?? 0) + 1
    counts.set(key, count)
    const id = hashOf(`${key} ${count}`).toString(36)
    const rest = redactUrl(url.href).slice(url.origin.length) + (operation && ` (${operation})`)
    this.#named.set(id, { method, host, rest, count })
    return id
  }

  /** Such as `the 2nd GET /search?q=a`. The host is named only where there are several. */
  labelOf(id: RequestId): string {
    const named = this.#named.get(id)
    if (!named) return `the request ${id}`
    const { method, host, rest, count } = named
    const hasOtherHosts = [...this.#named.values()].some((it) => it.host !== host)
    const ending = (Math.floor(count / 10) !== 1 && ['st', 'nd', 'rd'][(count % 10) - 1]) || 'th'
    return `${count > 1 ? `the ${count}${ending} ` : ''}${method} ${hasOtherHosts ? host : ''}${rest}`
  }
}

/** All GraphQL requests have one URL. Gives an empty text for any other request. */
export async function operationOf(exchange: Exchange): Promise<string> {
  if (!/^application\/(graphql\+)?json/.test(exchange.header('content-type') ?? '')) return ''
  try {
    const { operationName, query } = await exchange.request.clone().json()
    const name = operationName ?? /^\s*(?:query|mutation)\s+(\w+)/.exec(query)?.[1]
    return typeof name === 'string' ? name : ''
  } catch {
    return ''
  }
}
