import { redactText } from '../../sources/har/redact-har.ts'
import type { Answer, Route } from '../../steering/choices.ts'
import { problemOfHeader, type HeaderLine } from '../../steering/header-lines.ts'
import type { Entry } from '../log/entry.ts'
import { formatJson } from './json-text.ts'
import { bodySoFar } from './read-body.ts'

export const BLANK_ANSWER: Answer = { status: 200, contentType: 'application/json', body: '{}' }

/** Says how the body differs from the one that was sent, if it does. */
interface Caveat {
  readonly caveat?: string | undefined
}

/** A route that takes this request, and answers as it was answered. */
export async function routeFrom(entry: Entry): Promise<{ route: Route } & Caveat> {
  const { origin, pathname } = new URL(entry.request.url)
  // A wildcard, so that a shared link works on another port and under a `baseUrl`.
  const start = origin === location.origin && pathname !== '/' ? '*' : origin
  const [operationName, { reply, caveat }] = await Promise.all([
    operationIn(entry.request),
    answerOf(entry),
  ])
  const path = start + pathname.replace(/[:*+(){}]/g, '\\$&')
  return { route: { method: entry.request.method, path, operationName, delay: 0, reply }, caveat }
}

export async function answerOf(entry: Entry | undefined): Promise<{ reply: Answer } & Caveat> {
  await entry?.remote?.loadBodies()
  const response = entry?.response
  // A missing route's 404 page is not what anyone wants to mock.
  const isMiss = entry?.outcome === 'unhandled' && response?.status === 404
  if (!response || response.status < 200 || isMiss) return { reply: BLANK_ANSWER }
  const contentType = response.headers.get('content-type') ?? ''
  const { text, caveat } = await textOf(response, entry.outcome !== 'mocked')
  // A real server's headers are mostly noise, and may hold credentials.
  const headers = entry.outcome === 'mocked' ? editableHeaders(response) : undefined
  const reply = { status: response.status, contentType, headers, body: formatJson(text) }
  return { reply, caveat }
}

function editableHeaders({ headers }: Response): HeaderLine[] {
  return [...headers].filter((line) => line[0] !== 'set-cookie' && !problemOfHeader(line))
}

/** A real body is redacted, since it is on its way to storage, a link or someone's repository. */
async function textOf(response: Response, isReal: boolean): Promise<{ text: string } & Caveat> {
  const body = await bodySoFar(response)
  if (body.kind !== 'text') {
    const reason = body.kind === 'binary' ? 'is binary' : 'was not kept by the journal'
    return { text: '', caveat: `The body ${reason}, so it is left empty.` }
  }
  const text = isReal ? redactText(body.text) : body.text
  if (!body.isWhole) return { text, caveat: 'The body has not ended, so this is only its start.' }
  return text === body.text ? { text } : { text, caveat: 'Credentials in the body are redacted.' }
}

async function operationIn(request: Request): Promise<string | undefined> {
  const body = await bodySoFar(request)
  if (body.kind !== 'text') return undefined
  try {
    const { operationName } = JSON.parse(body.text)
    return typeof operationName === 'string' ? operationName : undefined
  } catch {
    return undefined
  }
}
