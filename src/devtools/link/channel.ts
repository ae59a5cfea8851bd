import { PANEL_ROUTES } from '../../steering/wire.ts'
import { KEYS } from '../choices/storage.ts'
import { savedToken, takeToken, TOKEN_MARK } from './token.ts'

const UNREACHABLE = 'The mocks do not answer. Check that their server is running.'
const HOW_TO_GIVE_TOKEN = `Add #${TOKEN_MARK}<token> to this page’s address, with the token that the server printed at start.`

interface Call {
  readonly method?: string
  readonly query?: Readonly<Record<string, string | number>>
  readonly body?: object
  /** The most that the server takes. */
  readonly megabytes?: number
  readonly signal?: AbortSignal
}

/** Calls the panel's routes of a mock in another process. */
export class Channel {
  readonly #base: URL
  /** Taken now, so that the app's own wrappers, such as a tracer's, do not see the panel's calls. */
  readonly #fetch = fetch.bind(globalThis)
  #token = takeToken() ?? savedToken()
  /** Asking again with the same token would only fill the server's log. */
  #refusal: Error | undefined

  constructor(scriptUrl: string) {
    this.#base = new URL(PANEL_ROUTES, scriptUrl)
  }

  /** Takes up a token that is given later, in this tab or in another. */
  watchForToken(signal: AbortSignal): void {
    const use = (token: string | undefined): void => {
      if (token !== undefined) [this.#token, this.#refusal] = [token, undefined]
    }
    addEventListener('hashchange', () => use(takeToken()), { signal })
    addEventListener('storage', ({ key }) => key === KEYS.token && use(savedToken()), { signal })
  }

  /** Throws an error that is fit to show, unless the answer is a success. */
  async call(
    route: string,
    { method, query = {}, body, megabytes, signal }: Call,
  ): Promise<Response> {
    if (this.#refusal) throw this.#refusal
    const url = new URL(route, this.#base)
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value))
    const content = body && new Blob([JSON.stringify(body)], { type: 'application/json' })
    // Checked here too, because a browser may report a refusal in mid-upload as a network error.
    if (content && megabytes && content.size > megabytes * 2 ** 20) {
      throw new Error(`It is over ${megabytes} MB. Serve anything larger from the handlers file.`)
    }
    const token = this.#token
    // `fetch` throws on a header that is not plain text, and such a token is wrong in any case.
    const headers = /^[ -~]+$/.test(token ?? '') ? { authorization: `Bearer ${token}` } : undefined
    const response = await this.#fetch(url, { method, headers, body: content, signal }).catch(
      () => {
        throw new Error(UNREACHABLE)
      },
    )
    if (response.ok) return response
    if (response.status === 401) {
      const cause = token
        ? 'The panel’s token is wrong or out of date.'
        : 'The panel needs a token.'
      const refusal = new Error(`${cause} ${HOW_TO_GIVE_TOKEN}`)
      if (token === this.#token) this.#refusal = refusal
      throw refusal
    }
    const { detail } = await response.json().catch(() => ({}))
    throw new Error(detail ?? `${UNREACHABLE} The status was ${response.status}.`)
  }
}
