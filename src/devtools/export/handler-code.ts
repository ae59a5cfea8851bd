// Every piece of traffic goes through `literal()`, so none of it can become code.
import {
  NO_BODY_STATUSES,
  type Answer,
  type Behaviour,
  type Route,
} from '../../steering/choices.ts'
import type { HeaderLine } from '../../steering/header-lines.ts'
import type { Declared } from '../../steering/views.ts'
import { layOut, tokensOf } from './json-text.ts'

const VERBS = /^(all|get|head|post|put|patch|delete|options)$/

export function codeOfRoute(route: Route): string {
  const { method, path, operationName, times } = route
  const fields = [
    ...(operationName ? [`body: { operationName: ${literal(operationName)} }`] : []),
    ...(times ? [`times: ${times}`] : []),
  ]
  const options = fields.length > 0 ? `, { ${fields.join(', ')} }` : ''
  return `${openHttp(method, literal(path))}, ${resolverOf(route)}${options})`
}

/** Undefined for a handler that matches by code of its own. */
export function codeOfForced(declared: Declared, behaviour: Behaviour): string | undefined {
  const { method, path, operationType, operationName } = declared
  const resolver = resolverOf(behaviour)
  if (/^(query|mutation)$/.test(String(operationType)) && typeof operationName === 'string') {
    return `graphql.${operationType}(${literal(operationName)}, ${resolver})`
  }
  if (method === undefined || path === undefined) return undefined
  if (typeof path === 'string') return `${openHttp(method, literal(path))}, ${resolver})`
  const expression = `new RegExp(${literal(path.source)}, ${literal(path.flags)})`
  return `${openHttp(method, expression)}, ${resolver})`
}

function openHttp(method: string, path: string): string {
  const verb = method.toLowerCase()
  return VERBS.test(verb) ? `http.${verb}(${path}` : `new HttpHandler(${literal(method)}, ${path}`
}

function resolverOf({ delay, reply }: Behaviour): string {
  const lines = delay > 0 ? [`await delay(${delay})`] : []
  if (reply)
    lines.push(`return ${'fault' in reply ? `fault(${literal(reply.fault)})` : codeOf(reply)}`)
  const body = lines.join('\n').replace(/^/gm, '  ')
  return `${delay > 0 ? 'async ' : ''}() => {\n${body}\n}`
}

function codeOf({ status, contentType, headers = [], body }: Answer): string {
  const hasBody = !NO_BODY_STATUSES.includes(status)
  const json = hasBody && /^application\/json\b/.test(contentType) ? jsonLiteral(body) : undefined
  const needsType = hasBody && contentType && !json
  const lines = needsType ? [['content-type', contentType] as const, ...headers] : headers
  const init = [
    ...(status === 200 ? [] : [`status: ${status}`]),
    ...(lines.length > 0 ? [`headers: ${codeOfHeaders(lines)}`] : []),
  ]
  const rest = init.length > 0 ? `, { ${init.join(', ')} }` : ''
  if (json) return `HttpResponse.json(${json}${rest})`
  return `new HttpResponse(${hasBody ? literal(body) : 'null'}${rest})`
}

function codeOfHeaders(lines: readonly HeaderLine[]): string {
  const pairs = lines.map((line) => line.map(literal))
  const names = new Set(lines.map(([name]) => name))
  // An object can hold neither a name twice nor this one.
  return names.size < lines.length || names.has('__proto__')
    ? `[${pairs.map((pair) => `[${pair.join(', ')}]`).join(', ')}]`
    : `{ ${pairs.map((pair) => pair.join(': ')).join(', ')} }`
}

/** Undefined where JavaScript would read the text otherwise: a very long number, or `__proto__`. */
function jsonLiteral(text: string): string | undefined {
  const tokens = tokensOf(text)
  const isMisread = (token: string): boolean =>
    token[0] === '"' ? JSON.parse(token) === '__proto__' : /^-?\d{16}|\d[eE]/.test(token)
  return tokens && !tokens.some(isMisread) ? defuse(layOut(tokens).join('')) : undefined
}

function literal(text: string): string {
  return defuse(JSON.stringify(text))
}

/** Escapes what could end a script element, break a line or reorder what a reviewer sees. */
function defuse(json: string): string {
  return json.replace(
    /<(?=[/!])|[\u2028-\u202e\u2066-\u2069]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
