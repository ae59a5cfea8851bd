import { essenceOf } from '../../core/http/media-type.ts'
import { groupBy } from '../../core/base/group-by.ts'
import type { ArchiveEntry, Content } from './archive.ts'
import { inferSchema } from './infer-schema.ts'

export interface Observation extends ArchiveEntry {
  /** The path of the handler that answered, which knows what is a parameter. */
  readonly pattern: string | undefined
}

interface Call extends ArchiveEntry {
  readonly url: URL
  readonly template: string
}

const METHODS = /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE)$/
const IDENTIFIER = /^(\d+|[\da-f]{8}-[\da-f-]{27}|[\da-f]{24,})$/i
const PARAMETER = /\{(\w+)\}/g

/** An OpenAPI 3.1 document of the traffic, with inferred schemas and the latest bodies as examples. */
export function draftOpenApi(title: string, observations: readonly Observation[]): object {
  const calls = observations
    .filter(({ request, response }) => METHODS.test(request.method) && response.status >= 200)
    .map(({ pattern, ...entry }): Call => {
      const url = new URL(entry.request.url)
      return { ...entry, url, template: templateOf(url.pathname, pattern) }
    })
  // Paths that differ only in the names of their parameters are one path to OpenAPI.
  const byPath = groupBy(calls, ({ template }) => template.replace(PARAMETER, '{}'))
  const servers = serversOf(calls)
  const paths = [...byPath.values()].map((group) => [
    group[0]!.template,
    pathItemOf(group, servers.length > 1),
  ])
  const info = { title, version: '0.0.0', description: 'A draft, made from observed traffic.' }
  return { openapi: '3.1.0', info, servers, paths: Object.fromEntries(paths) }
}

function templateOf(pathname: string, pattern: string = ''): string {
  const segments = pathname.split('/')
  // From the end, since a handler's path may leave out an origin or a base.
  const declared = pattern.split('/').slice(-segments.length)
  const offset = segments.length - declared.length
  const isAligned = !/.[*+?]/.test(pattern)
  const taken = new Set<string>()
  const steps = segments.map((segment, at) => {
    const step = isAligned ? declared[at - offset] : undefined
    const guess = step !== segment && IDENTIFIER.test(segment) ? 'id' : undefined
    const stem = segment && (/^:(\w+)$/.exec(step ?? '')?.[1] ?? guess)
    if (!stem) return segment
    let name = stem
    for (let count = 2; taken.has(name); count++) name = stem + count
    taken.add(name)
    return `{${name}}`
  })
  return steps.join('/')
}

function pathItemOf(calls: readonly Call[], hasOwnServers: boolean): object {
  const parameters = Array.from(calls[0]!.template.matchAll(PARAMETER), ([, name]) =>
    parameterOf(name!, 'path'),
  )
  const operations = [...groupBy(calls, ({ request }) => request.method.toLowerCase())]
  return {
    ...(hasOwnServers && { servers: serversOf(calls) }),
    ...(parameters.length > 0 && { parameters }),
    ...Object.fromEntries(operations.map(([method, group]) => [method, operationOf(group)])),
  }
}

function operationOf(calls: readonly Call[]): object {
  const queryNames = new Set(calls.flatMap(({ url }) => [...url.searchParams.keys()]))
  const requestBody = bodyOf(calls.flatMap(({ request }) => request.postData ?? []))
  const responses = [...groupBy(calls, ({ response }) => String(response.status))].map(
    ([status, group]) => [
      status,
      { description: `Status ${status}`, ...bodyOf(group.map((it) => it.response.content)) },
    ],
  )
  return {
    ...(queryNames.size > 0 && {
      parameters: [...queryNames].map((name) => parameterOf(name, 'query')),
    }),
    ...(requestBody && { requestBody }),
    responses: Object.fromEntries(responses),
  }
}

function bodyOf(contents: readonly Content[]): { content: object } | undefined {
  const typed = contents.filter(({ mimeType, text }) => mimeType.includes('/') && text !== '')
  const byType = groupBy(typed, ({ mimeType }) => essenceOf(mimeType))
  const media = [...byType].map(([type, group]) => {
    const values = group.flatMap((content) => valuesIn(content, type))
    return [type, values.length > 0 ? { schema: inferSchema(values), example: values.at(-1) } : {}]
  })
  return media.length > 0 ? { content: Object.fromEntries(media) } : undefined
}

/** One value, or none for a body that is binary, broken or was not kept. */
function valuesIn({ text, encoding, _encoding }: Content, type: string): unknown[] {
  if (text === undefined || encoding || _encoding) return []
  if (type.endsWith('urlencoded')) return [Object.fromEntries(new URLSearchParams(text))]
  try {
    return [/[/+]json$/.test(type) ? JSON.parse(text) : text]
  } catch {
    return []
  }
}

function parameterOf(name: string, place: 'path' | 'query'): object {
  return { name, in: place, required: place === 'path', schema: { type: 'string' } }
}

function serversOf(calls: readonly Call[]): Array<{ url: string }> {
  return [...new Set(calls.map(({ url }) => url.origin))].map((url) => ({ url }))
}
