import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import type { Answer, Route } from '../choices/choices.ts'
import { formatJson } from './json-text.ts'
import { textSoFar } from './read-body.ts'

export const BLANK_ANSWER: Answer = { status: 200, contentType: 'application/json', body: '{}' }

/** A route that takes this request, and answers as it was answered. */
export async function routeFrom(entry: JournalEntry): Promise<Route> {
  const { origin, pathname } = new URL(entry.request.url)
  // A wildcard, so that a shared link works on another port and under a `baseUrl`.
  const start = origin === location.origin && pathname !== '/' ? '*' : origin
  const [operationName, reply] = await Promise.all([operationIn(entry.request), answerOf(entry)])
  const path = start + pathname.replace(/[:*+(){}]/g, '\\$&')
  return { method: entry.request.method, path, operationName, delay: 0, reply }
}

export async function answerOf(entry: JournalEntry | undefined): Promise<Answer> {
  const response = entry?.response
  // A missing route's 404 page is not what anyone wants to mock.
  const isMiss = entry?.outcome === 'unhandled' && response?.status === 404
  if (!response || response.status < 200 || isMiss) return BLANK_ANSWER
  const contentType = response.headers.get('content-type') ?? ''
  return { status: response.status, contentType, body: formatJson(await textSoFar(response)) }
}

async function operationIn(request: Request): Promise<string | undefined> {
  try {
    const { operationName } = JSON.parse(await textSoFar(request))
    return typeof operationName === 'string' ? operationName : undefined
  } catch {
    return undefined
  }
}
