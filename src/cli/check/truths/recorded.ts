import { groupBy } from '../../../core/base/group-by.ts'
import { isRecord, tryParse } from '../../../core/base/json.ts'
import { allowsBody } from '../../../core/http/status-text.ts'
import { decompress } from '../../../sources/har/capture.ts'
import { openArchive, trafficIn } from '../../../sources/har/read-har.ts'
import { toResponse } from '../../../sources/har/recorded-response.ts'
import {
  isAboutTransfer,
  type FormPart,
  type RequestData,
  type Traffic,
} from '../../../sources/har/traffic.ts'
import { readAnswer, type Answer } from '../answer.ts'
import type { Probe } from '../mocks.ts'

/** A request in a HAR file, and what the app got for it. That is undefined after a network error. */
export interface Recorded {
  readonly probe: Probe
  readonly answer: Answer | undefined
}

/** `source` is a path, or the text of a download. */
export async function readRecording(source: string): Promise<Recorded[]> {
  const all = trafficIn(openArchive(source))
  const keyOf = ({ request }: Traffic): string => `${request.method} ${request.url}`
  const repeats = groupBy(all, keyOf)
  const recorded: Recorded[] = []
  for (const traffic of all) {
    const same = repeats.get(keyOf(traffic))!
    const answer = await answerOf(traffic, same.slice(0, same.indexOf(traffic)))
    recorded.push({ probe: probeOf(traffic.request), answer })
  }
  return recorded
}

async function answerOf(
  traffic: Traffic,
  earlier: readonly Traffic[],
): Promise<Answer | undefined> {
  if ('error' in traffic.response) return undefined
  // As it would be replayed, so that a 304 is the 200 that the browser's cache made of it.
  const response = toResponse(traffic, earlier, [])
  const { status, headers } = response
  const stored = new Uint8Array(await response.arrayBuffer())
  const bytes = (await decompress(stored, headers)) ?? stored
  const answer = await readAnswer(
    Object.defineProperty(new Response(bytes, { headers }), 'status', { value: status }),
  )
  // Browsers leave a body out of the file, or store it as empty, once they have dropped it.
  const isMissing = answer.body === 'none' && answer.mediaType !== '' && allowsBody(status)
  return isMissing ? { ...answer, body: 'unread' } : answer
}

function probeOf({ method, url, headers, body }: RequestData): Probe {
  const isForm = Array.isArray(body)
  // The body is stored decoded, a form gets a new boundary, and no cache is here to be validated.
  const isOutdated = (name: string): boolean =>
    isAboutTransfer(name) ||
    /^(content-encoding|if-none-match|if-modified-since)$/.test(name) ||
    (isForm && name === 'content-type')
  const content = isForm ? formOf(body) : body?.length ? body : undefined
  return {
    method,
    url,
    headers: headers.filter(([name]) => !isOutdated(name)),
    body: /^(GET|HEAD)$/.test(method) ? undefined : content,
  }
}

function formOf(parts: readonly FormPart[]): FormData {
  const form = new FormData()
  for (const { name, fileName, contentType: type, content = new Uint8Array() } of parts) {
    if (fileName === undefined) form.append(name, new TextDecoder().decode(content))
    else form.append(name, new Blob([content], { type }), fileName)
  }
  return form
}

/** What tells one GraphQL operation from another. Empty for any other request. */
export function topicOf({ url, body }: Probe): string {
  const sent = body instanceof Uint8Array ? tryParse(new TextDecoder().decode(body)) : undefined
  const operations = [sent ?? Object.fromEntries(new URL(url).searchParams)].flat().filter(isRecord)
  const queryOf = ({ query }: Record<string, unknown>): string =>
    String(query).includes('{') ? String(query) : ''
  return operations.map((it) => `${it.operationName ?? ''}${queryOf(it)}`).join()
}
