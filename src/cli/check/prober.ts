import { isRecord } from '../../core/base/json.ts'
import { optionsOf } from '../../core/handlers/declaration.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { isSuccess } from './answer.ts'
import { KnownIds } from './known-ids.ts'
import type { Mocks, Probe, Reply } from './mocks.ts'
import type { CheckOptions } from './options.ts'
import { NO_SAMPLE, sampleRequest } from './request-samples.ts'
import { NO_ORIGIN, operationOf, pathOf, type Target } from './routes.ts'

export interface MadeProbe extends Probe {
  /** The parameters of the path whose values are guesses. */
  readonly guessed: readonly string[]
}

/** Makes up requests for handlers, where no recording has real ones. */
export class Prober {
  readonly #mocks: Mocks
  readonly #options: CheckOptions
  readonly #ids = new KnownIds()

  constructor(mocks: Mocks, options: CheckOptions) {
    this.#mocks = mocks
    this.#options = options
  }

  /** `--param` may name an item that only the server has, so the mocks' own ids are tried next. */
  async askMocks(route: Target, operation?: Operation): Promise<Reply | undefined> {
    const { params } = this.#options
    const own = (param: string, before: string): string | undefined => this.#ids.find(param, before)
    const given = this.make(route, operation, (it, before) => params.get(it) ?? own(it, before))
    const reply = await this.#ask(given)
    if (reply?.answer && isSuccess(reply.answer.status)) return reply
    const known = this.make(route, operation, (it, before) => own(it, before) ?? params.get(it))
    return known.url === given.url ? reply : this.#ask(known)
  }

  async #ask(probe: Probe): Promise<Reply | undefined> {
    // `sse()` answers only those who ask for a stream.
    const forStream: Probe = {
      ...probe,
      headers: [...probe.headers, ['accept', 'text/event-stream']],
    }
    return (await this.replay(probe)) ?? this.replay(forStream)
  }

  /** Puts a request to the mocks, and notes the ids in their answer. */
  async replay(probe: Probe): Promise<Reply | undefined> {
    const reply = await this.#mocks.ask(probe)
    if (reply?.answer && probe.method === 'GET')
      this.#ids.learn(new URL(probe.url).pathname, reply.answer)
    return reply
  }

  /** A request that meets the handler's conditions, and has what the operation requires. */
  make(
    route: Target,
    given: Operation | undefined,
    knownValue: (param: string, before: string) => string | undefined,
  ): MadeProbe {
    const operation = (route.handler && operationOf(route.handler)) ?? given
    const sample = operation ? sampleRequest(operation) : NO_SAMPLE
    const conditions = route.handler ? optionsOf(route.handler) : {}
    const method = route.method ?? operation?.method ?? 'GET'

    const guessed: string[] = []
    // By position, since a handler may have other names for them than the document has.
    const samples = [...sample.params.values()]
    const params = route.parts.filter((part) => typeof part !== 'string')
    let position = samples.length - params.length
    const path = pathOf(route.parts, (param, before) => {
      const guess = samples[position++] ?? '1'
      const value = knownValue(param, before)
      if (value === undefined) guessed.push(param)
      return encodeURIComponent(value ?? guess)
    })
    const query = new URLSearchParams([
      ...new Map([...sample.query, ...plainFields(conditions.query)]),
    ])
    const url = new URL(`${route.origin ?? NO_ORIGIN}${path}`)
    url.search = String(query)

    const hasBody = !/^(GET|HEAD)$/.test(method)
    const isSampled = conditions.body === undefined && (operation || method === 'DELETE')
    const body = isSampled ? sample.body : bodyFor(conditions.body)
    const headers = new Headers(sample.headers as HeadersInit)
    if (hasBody && !isSampled) headers.set('content-type', 'application/json')
    for (const [name, value] of [...plainFields(conditions.headers), ...this.#options.headers]) {
      headers.set(name, value)
    }
    return {
      method,
      url: url.href,
      headers: [...headers],
      body: hasBody ? body : undefined,
      guessed,
    }
  }
}

/** The conditions that name a value. One that is a RegExp or a function cannot be met on purpose. */
function plainFields(conditions: object = {}): Array<[string, string]> {
  return Object.entries(conditions)
    .filter(([, value]) => /^(string|number|boolean)$/.test(typeof value))
    .map(([name, value]) => [name, String(value)])
}

function bodyFor(condition: unknown): string {
  if (typeof condition === 'string') return condition
  const isData = Array.isArray(condition) || (isRecord(condition) && !('~standard' in condition))
  return JSON.stringify(isData ? condition : {})
}
