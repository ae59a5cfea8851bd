import { domError } from './dom-error.ts'
import type { ReceivedBody } from './xhr-body.ts'
import { mimeOverrides } from './xhr-hook.ts'

export const UNSENT = 0
export const OPENED = 1
export const HEADERS_RECEIVED = 2
export const LOADING = 3
export const DONE = 4

export interface XhrState {
  readyState: number
  /** Absent until the headers have arrived, and after a failure. */
  received?: { response: Response; url: string; body: ReceivedBody } | undefined
}

/** The members through which an XHR shows its response, reading from `state`. */
export function responseView(xhr: XMLHttpRequest, state: XhrState): Partial<XMLHttpRequest> {
  let whole: { value: unknown } | undefined

  const isText = (): boolean => !xhr.responseType || xhr.responseType === 'text'
  const header = (name: string): string | null => headers().get(name.toLowerCase()) ?? null
  const mimeType = (): string => mimeOverrides.get(xhr) ?? header('content-type') ?? 'text/xml'
  const text = (): string =>
    (state.readyState >= LOADING && state.received?.body.text(mimeType())) || ''

  function headers(): Map<string, string> {
    const visible = new Map<string, string>()
    state.received?.response.headers.forEach((value, name) => {
      if (!/^set-cookie2?$/i.test(name)) visible.set(name.toLowerCase(), value)
    })
    return visible
  }

  function parsed(): unknown {
    if (state.readyState !== DONE || !state.received) return null
    whole ??= { value: state.received.body.as(xhr.responseType as '', mimeType()) }
    return whole.value
  }

  function onlyFor(name: string, type: string): void {
    if (xhr.responseType && xhr.responseType !== type) {
      throw invalidState(`${name} needs a responseType of "" or "${type}".`)
    }
  }

  return {
    get readyState() {
      return state.readyState
    },
    get status() {
      return state.received?.response.status ?? 0
    },
    get statusText() {
      return state.received?.response.statusText ?? ''
    },
    get responseURL() {
      return state.received?.url ?? ''
    },
    get response() {
      return isText() ? text() : parsed()
    },
    get responseText() {
      onlyFor('responseText', 'text')
      return text()
    },
    get responseXML() {
      onlyFor('responseXML', 'document')
      return parsed() as Document | null
    },
    getResponseHeader: header,
    getAllResponseHeaders: () =>
      [...headers().keys()]
        .sort()
        .map((name) => `${name}: ${header(name)}\r\n`)
        .join(''),
  }
}

/** The members that a sent XHR restricts. What the caller may still set is noted in `changed`. */
export function settingsView(
  { timeout, responseType, withCredentials }: XMLHttpRequest,
  state: XhrState,
  changed: Partial<XMLHttpRequest>,
  onTimeoutChange: () => void,
): Partial<XMLHttpRequest> {
  const refuse = (): never => {
    throw invalidState('The request was already sent. Call open() first.')
  }
  return {
    get timeout() {
      return changed.timeout ?? timeout
    },
    set timeout(value) {
      changed.timeout = value
      onTimeoutChange()
    },
    get responseType() {
      return changed.responseType ?? responseType
    },
    set responseType(value) {
      changed.responseType = state.readyState < LOADING ? value : refuse()
    },
    get withCredentials() {
      return changed.withCredentials ?? withCredentials
    },
    set withCredentials(value) {
      changed.withCredentials = state.readyState === UNSENT ? value : refuse()
    },
    send: refuse,
    setRequestHeader: refuse,
  }
}

function invalidState(message: string): Error {
  return domError('InvalidStateError', message)
}
