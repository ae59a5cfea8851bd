import { groupBy } from '../../core/base/group-by.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { responseSpecFor } from '../../sources/openapi/contract/response-check.ts'
import { unlessBroken } from '../../sources/openapi/document/document.ts'
import type { Schema } from '../../sources/openapi/schema/schema.ts'
import { contentFor, kindOf } from '../../sources/openapi/wire/media-types.ts'
import { isSuccess, jsonOf, type Answer } from './answer.ts'
import { notCompared, type Finding } from './finding.ts'
import type { CheckOptions } from './options.ts'
import { operationOf } from './routes.ts'
import { compareShapes } from './shapes/compare-shapes.ts'
import { Shape } from './shapes/shape.ts'

/** What a mock and the server answered to the same request. */
export interface Pair {
  readonly method: string
  readonly mock: Answer
  readonly real: Answer
  /** Pairs with different topics are not pooled. The shape of a GraphQL answer follows its query. */
  readonly topic?: string | undefined
}

/**
 * Compares all of one handler's answers with the server's at once. A field counts as sent if any
 * answer has it, so the more answers there are, the less an optional field can mislead.
 */
export function compareAnswers(
  handler: AnyHandler,
  pairs: readonly Pair[],
  { ignored }: CheckOptions,
): Finding[] {
  const isAgreed = pairs.some(({ mock, real }) => mock.status === real.status)
  const findings = pairs.flatMap(({ mock, real }): Finding | [] => {
    if (mock.status === real.status) return []
    const message = `The server answers ${real.status}, and the mock ${mock.status}.`
    return isAgreed ? notCompared(`${message} Other requests agree.`) : { kind: 'status', message }
  })
  // A 201 in place of a 200 has the same body, or should have.
  const alike = pairs.filter(
    ({ mock, real }) =>
      mock.status === real.status || (isSuccess(mock.status) && isSuccess(real.status)),
  )
  for (const pool of groupBy(alike, (it) => `${it.mock.status} ${it.topic}`).values()) {
    const readable = pool.filter(
      ({ mock, real }) => jsonOf(mock).length + jsonOf(real).length === 2,
    )
    const found = pool.flatMap(messageFindings)
    if (readable.length > 0) {
      const mock = mockShape(
        handler,
        readable.map((it) => it.mock),
      )
      const real = new Shape(readable.flatMap((it) => jsonOf(it.real)))
      found.push(...compareShapes(mock, real, 'server', ignored))
    }
    findings.push(...found.map((finding) => ({ ...finding, status: pool[0]!.mock.status })))
  }
  return findings
}

function messageFindings({ method, mock, real }: Pair): Finding[] {
  // A content type tells of a body that is not there: after HEAD, or in a recording that lost it.
  const [mockHasBody, realHasBody] = [mock, real].map(
    ({ body, mediaType, status }) => body !== 'none' || (mediaType !== '' && allowsBody(status)),
  )
  if (!mockHasBody) return realHasBody && method !== 'HEAD' ? [EXTRA_BODY] : []
  if (!realHasBody && method !== 'HEAD') return [MISSING_BODY]
  if (mock.mediaType !== real.mediaType) {
    return [mediaTypeFinding(mock.mediaType, [real.mediaType], 'The server sends')]
  }
  if (method === 'HEAD' || (mock.body === 'none' && real.body === 'none')) return []
  if (real.body === 'none') return [MISSING_BODY]
  if (mock.body === 'unread' || real.body === 'unread') {
    const isJson = kindOf(real.mediaType) === 'json'
    return [notCompared(isJson ? 'The body was not recorded, or is too large.' : NOT_JSON)]
  }
  if (mock.body === 'none') return [EXTRA_BODY]
  if ((mock.body === 'malformed') === (real.body === 'malformed')) {
    return mock.body === 'malformed' ? [notCompared(NOT_JSON)] : []
  }
  const side = mock.body === 'malformed' ? 'mock' : 'server'
  return [{ kind: 'body', message: `The ${side}'s body is not valid JSON.` }]
}

const EXTRA_BODY: Finding = { kind: 'extra-field', message: 'Only the server sends a body.' }
const MISSING_BODY: Finding = { kind: 'body', message: 'The server no longer sends a body.' }

export const NOT_JSON = 'The body is not JSON, so only the status and content type were compared.'

/** Clients read `application/problem+json` as they do `application/json`, so that is only a note. */
export function mediaTypeFinding(mocked: string, real: readonly string[], lead: string): Finding {
  const kind = kindOf(mocked)
  const isSameFormat = /^(json|xml|lines)$/.test(kind) && real.some((it) => kindOf(it) === kind)
  const nameOf = (type: string): string => type || 'no content type'
  return {
    kind: isSameFormat ? 'possible-drift' : 'content-type',
    message: `${lead} ${real.map(nameOf).join(' or ')}, and the mock ${nameOf(mocked)}.`,
  }
}

/** For answers of one status. A mock from a document brings its schema, which says what is optional. */
export function mockShape(handler: AnyHandler, answers: readonly Answer[]): Shape {
  return new Shape(answers.flatMap(jsonOf), schemasOf(handler, answers[0]!))
}

function schemasOf(handler: AnyHandler, { status, mediaType }: Answer): Schema[] {
  const operation = operationOf(handler)
  const contents = operation && unlessBroken(() => responseSpecFor(operation, status)?.contents)
  const schema = contentFor(contents ?? [], mediaType)?.schema
  return schema ? [schema] : []
}
