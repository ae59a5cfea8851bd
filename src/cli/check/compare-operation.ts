import { essenceOf } from '../../core/http/media-type.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { readExample } from '../../sources/openapi/answers/written-bodies.ts'
import { responseSpecFor } from '../../sources/openapi/contract/response-check.ts'
import type { Content, Operation, ResponseSpec } from '../../sources/openapi/operation.ts'
import { contentFor, kindOf } from '../../sources/openapi/wire/media-types.ts'
import { isSuccess, type Answer } from './answer.ts'
import { mediaTypeFinding, mockShape, NOT_JSON } from './compare-answers.ts'
import { notCompared, type Finding } from './finding.ts'
import type { CheckOptions } from './options.ts'
import { compareShapes } from './shapes/compare-shapes.ts'
import { Shape } from './shapes/shape.ts'

/** How a mock's answer differs from what a document says of its operation. */
export function compareWithOperation(
  handler: AnyHandler,
  answer: Answer,
  operation: Operation,
  options: CheckOptions,
): Finding[] {
  const { status } = answer
  const { responses } = operation.contract()
  const success = responses.find((it) => it.status.startsWith('2'))
  const spec = responseSpecFor(operation, status)
  // Beside a documented success, `default` stands for errors.
  if (spec && !(spec.status === 'default' && success && isSuccess(status))) {
    return bodyFindings(handler, answer, spec, operation, options).map((it) => ({ ...it, status }))
  }
  const documented = responses.map((it) => it.status).filter((it) => it !== 'default')
  const message = `The document has ${documented.join(' or ')}, and the mock answers ${status}.`
  const inBody =
    success && isSuccess(status) ? bodyFindings(handler, answer, success, operation, options) : []
  return [{ kind: 'status', message }, ...inBody.map((it) => ({ ...it, status }))]
}

function bodyFindings(
  handler: AnyHandler,
  answer: Answer,
  { contents, status }: ResponseSpec,
  { method }: Operation,
  { ignored }: CheckOptions,
): Finding[] {
  const { body, mediaType } = answer
  if (method === 'HEAD' || !allowsBody(answer.status)) return []
  if (contents.length === 0) {
    if (body === 'none') return []
    return [
      status === '204'
        ? { kind: 'body', message: 'The document has no body.' }
        : notCompared('The document does not describe the body.'),
    ]
  }
  if (body === 'none')
    return [{ kind: 'extra-field', pointer: '', message: 'Only the document has a body.' }]
  const exact = contentFor(contents, mediaType)
  const findings = exact
    ? []
    : [
        mediaTypeFinding(
          mediaType,
          contents.map((it) => essenceOf(it.mediaType)),
          'The document has',
        ),
      ]
  const content = exact ?? contents.find((it) => kindOf(it.mediaType) === kindOf(mediaType))
  if (!content) return findings
  if (body === 'unread') return [...findings, notCompared(NOT_JSON)]
  if (body === 'malformed')
    return [...findings, { kind: 'body', message: "The mock's body is not valid JSON." }]
  const truth = shapeOf(content)
  if (!truth) return [...findings, notCompared('The document does not describe the body.')]
  return [...findings, ...compareShapes(mockShape(handler, [answer]), truth, 'document', ignored)]
}

function shapeOf({ schema, examples }: Content): Shape | undefined {
  if (schema) return new Shape([], [schema])
  const values = examples.map(({ value }) => readExample(value, 'json', undefined))
  return values.length > 0 ? new Shape(values) : undefined
}
