import { web } from '../../core/platform.ts'
import type { ReceivedBody } from './xhr-body.ts'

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

/** What `overrideMimeType()` was given. It outlasts `open()`. */
export const mimeOverrides: WeakMap<XMLHttpRequest, string> = new WeakMap()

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

/**
 * Lays members over one object, and returns how to take them off. Being the object's own, they
 * go on working after the prototype is restored, and they cover React Native's instance fields.
 */
export function overlay(target: object, ...layers: object[]): () => void {
  const covered = Object.getOwnPropertyDescriptors(target)
  const descriptors = layers.flatMap((it) => Object.entries(Object.getOwnPropertyDescriptors(it)))
  for (const [name, descriptor] of descriptors) {
    Object.defineProperty(target, name, { ...descriptor, enumerable: false })
  }
  return () => {
    for (const [name] of descriptors) {
      if (covered[name]) Object.defineProperty(target, name, covered[name])
      else Reflect.deleteProperty(target, name)
    }
  }
}

export function domError(name: string, message: string): Error {
  const Exception = globalThis.DOMException ?? web.DOMException
  return Exception ? new Exception(message, name) : Object.assign(new Error(message), { name })
}

function invalidState(message: string): Error {
  return domError('InvalidStateError', message)
}
