import { web } from '../base/platform.ts'
import { FACTS } from '../base/symbols.ts'
import type { RequestFacts } from '../handlers/conditions/conditions.ts'
import { declarationOf } from '../handlers/declaration.ts'
import { unguardHeaders } from '../http/headers.ts'
import { HttpResponse } from '../http/http-response.ts'
import { asBody } from '../http/parsed-body.ts'
import { redactUrl } from '../http/redaction.ts'
import { rereadable } from '../http/rereadable.ts'
import { streamAdapter } from '../http/response-copy.ts'
import { setResponseFields } from '../http/response-fields.ts'
import type { JournalEntry, JournalOperation } from './journal-entry.ts'
import type { Recording } from './recording.ts'

const views = new WeakMap<Recording, JournalEntry>()

/** The public face of a recording. It is built only when a test asks for that recording. */
export function entryOf(recording: Recording): JournalEntry {
  const known = views.get(recording)
  if (known) return known
  let request: Request | undefined
  let response: Response | undefined
  const entry: JournalEntry = {
    id: recording.id,
    startedAt: recording.startedAt,
    get request() {
      return (request ??= rereadable(() => requestOf(recording)))
    },
    get response() {
      return recording.responseHead && (response ??= rereadable(() => responseOf(recording)))
    },
    get handler() {
      return recording.handlers[recording.handlers.length - 1]
    },
    get outcome() {
      return recording.outcome
    },
    get error() {
      return recording.error
    },
    get diagnosis() {
      return recording.diagnosis
    },
    get duration() {
      return recording.duration
    },
    get operation() {
      return operationOf(recording)
    },
    get decoded() {
      return recording.visit.decoded
    },
    get frames() {
      return recording.frames
    },
  }
  views.set(recording, entry)
  return Object.defineProperty(entry, FACTS, { value: () => factsOf(recording) })
}

/** For a matcher, which has only the public entry and cannot wait for its body. */
export function factsOfEntry(entry: JournalEntry): RequestFacts {
  return (entry as JournalEntry & { [FACTS](): RequestFacts })[FACTS]()
}

/** For messages: `POST https://api.test/users`, with no credential in it. */
export function subjectOf({ method, url }: Pick<Recording, 'method' | 'url'>): string {
  return `${method} ${redactUrl(url.href)}`
}

export function factsOf(recording: Recording): RequestFacts {
  const headers = headersOf(recording)
  return {
    url: recording.url.href,
    headers,
    get body() {
      const handler = recording.handlers.at(-1)
      // The journal's conditions compare the same form of the body as that handler's do.
      if (handler && declarationOf(handler)?.decodeBody)
        return asBody(recording.visit.decoded?.request)
      return recording.requestBody.parse(subjectOf(recording), headers.get('content-type'))
    },
  }
}

function headersOf({ requestHeaders, cookieHeader }: Recording): Headers {
  const headers = new web.Headers(requestHeaders)
  if (cookieHeader) headers.set('cookie', cookieHeader)
  return headers
}

function requestOf(recording: Recording): Request {
  const { method, url } = recording
  const headers = headersOf(recording)
  const body = recording.requestBody.open(subjectOf(recording))
  // `Request` refuses some of what `node:http` can send, such as a GET with a body.
  const isAllowed =
    !/^(CONNECT|TRACE|TRACK)$/.test(method) && (body === null || !/^(GET|HEAD)$/.test(method))
  const init = { method: isAllowed ? method : 'POST', headers, body, duplex: 'half' }
  const request = streamAdapter.expose(new web.Request(url.href, init))
  unguardHeaders(request, headers)
  return Object.defineProperty(request, 'method', { value: method })
}

function responseOf(recording: Recording): Response {
  const body = recording.responseBody.open(`the response to ${subjectOf(recording)}`)
  const { status, statusText, headers } = recording.responseHead!
  const response = streamAdapter.expose(new HttpResponse(body, { status, headers }))
  return setResponseFields(response, { statusText, url: recording.url.href })
}

function operationOf({ parsedResult }: Recording): JournalOperation | undefined {
  const { operationType: type, operationName: name = '', variables = {} } = Object(parsedResult)
  return typeof type === 'string' ? { type, name, variables } : undefined
}
