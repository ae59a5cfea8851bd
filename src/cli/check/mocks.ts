import { format } from 'node:util'
import { toIncoming } from '../../compat/incoming-request.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { journalOf } from '../../core/journal/journal.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { toSettings } from '../../core/mock/options.ts'
import { decompress } from '../../sources/har/capture.ts'
import { followExchanges } from '../../transports/node/exchange-context.ts'
import { readAnswer, type Answer } from './answer.ts'

/** A request as plain data, so that it can be put to the mocks and to a server. */
export interface Probe {
  readonly method: string
  readonly url: string
  readonly headers: ReadonlyArray<readonly [name: string, value: string]>
  readonly body?: string | Uint8Array<ArrayBuffer> | FormData | undefined
}

/** What a handler made of a request. `problem` is a sentence that says why it gave no answer. */
export type Reply = { readonly handler: AnyHandler } & (
  | { readonly answer: Answer; readonly problem?: undefined }
  | { readonly answer?: undefined; readonly problem: string }
)

/** The mocks under test. Requests go the way that they go in an app, cookies and stored data included. */
export class Mocks {
  readonly handlers: readonly AnyHandler[]
  readonly #mock: Mock
  readonly #timeoutSeconds: number
  #hasCalledNetwork = false

  constructor(handlers: readonly AnyHandler[], timeoutSeconds: number) {
    this.handlers = handlers
    this.#mock = createMock('check', handlers)
    this.#timeoutSeconds = timeoutSeconds
    followExchanges()
    muteStandin()
    // A resolver that passes its request on would send a recorded POST to the real server again.
    const realFetch = globalThis.fetch
    globalThis.fetch = async (input, init) => {
      if (!isHttpUrl(input instanceof Request ? input.url : String(input))) {
        return realFetch(input, init)
      }
      this.#hasCalledNetwork = true
      throw new TypeError('Failed to fetch')
    }
  }

  /** Undefined if no handler matches. */
  async ask({ method, url, headers, body }: Probe): Promise<Reply | undefined> {
    // `Request` refuses to be made with these.
    if (/^(CONNECT|TRACE|TRACK)$/.test(method)) return undefined
    const mock = this.#mock
    const journal = journalOf(mock.scope())
    journal.clear()
    this.#hasCalledNetwork = false
    mock.settings = toSettings({ onUnhandledRequest: 'bypass', baseUrl: splitUrl(url).origin })
    const request = new Request(url, { method, headers: headers as HeadersInit, body })

    let timer: NodeJS.Timeout | undefined
    const outcome = await Promise.race([
      this.#answer(request),
      new Promise<string>((resolve) => {
        const problem = `The mock gave no whole answer in ${this.#timeoutSeconds} s.`
        timer = setTimeout(resolve, this.#timeoutSeconds * 1000, problem)
      }),
    ])
    clearTimeout(timer)
    const [recording] = journal.recordings
    mock.scope().halt('the check has moved on')

    const handler = recording?.handlers.at(-1)
    if (!handler) return undefined
    if (this.#hasCalledNetwork) return { handler, problem: 'The mock calls the real network.' }
    if (recording!.outcome === 'error') return { handler, problem: describeThrow(recording!.error) }
    return typeof outcome === 'string'
      ? { handler, problem: outcome }
      : { handler, answer: outcome }
  }

  async #answer(request: Request): Promise<Answer | string> {
    const verdict = await dispatch([this.#mock], toIncoming(request))
    if (verdict.type === 'pass') return 'The mock lets the request through.'
    if (verdict.type === 'fail') {
      return verdict.error ? 'The mock has no such request.' : 'The mock gives a network error.'
    }
    return decoded(verdict.response)
      .then(readAnswer)
      .catch(() => "The mock's body breaks off.")
  }
}

/** A client would undo the encoding of a mocked body, as it does that of a real one. */
async function decoded(response: Response): Promise<Response> {
  if (!response.body || !response.headers.has('content-encoding')) return response
  const bytes = new Uint8Array(await response.arrayBuffer())
  return new Response((await decompress(bytes, response.headers)) ?? bytes, response)
}

/** Only the kind of error, since its message may quote a recorded request. */
function describeThrow(error: unknown): string {
  return `The resolver threw${error instanceof Error ? ` (${error.name})` : ''}.`
}

/** What standin prints of a refused request quotes it. The report says the same without values. */
function muteStandin(): void {
  for (const level of ['warn', 'error'] as const) {
    const print = console[level]
    console[level] = (...args: unknown[]): void =>
      format(...args).startsWith('[standin]') ? undefined : print(...args)
  }
}
