// Calls every operation of every OpenAPI document, for each response that it describes.
import { fromOpenApi } from '../../../support/openapi.js'
import { setupServer } from '../../../support/standin.js'
import { createJudge } from '../openapi/judge.js'
import { measureAll } from '../openapi/measures.js'
import { requestFor } from '../openapi/requests.js'
import { Spec } from '../openapi/spec.js'

const BASE_URL = 'https://corpus.test'
const GOAL = 0.99
const MEASURES = {
  success: 'operations whose JSON success body is valid',
  other: 'other responses with the right status and type, and a valid body if it is JSON',
  request: 'requests that Ajv finds sound, and that were not refused',
}

const isJson = (type) => /[/+]json\s*(;|$)/i.test(type)

export const check = (corpus) => measureAll(corpus, tryDocument, MEASURES, GOAL)

async function tryDocument(file, folder) {
  const spec = new Spec(file)
  const options = { baseUrl: BASE_URL, allowRefs: [folder] }
  const [strict, lax] = await Promise.all(
    [true, false].map((validate) => fromOpenApi(file, { ...options, validate })),
  )
  const apis = { strict, lax }
  const judges = { request: createJudge(spec, 'request'), response: createJudge(spec, 'response') }
  const operations = [...spec.operations()]
  const shapeOf = ({ method, path }) => `${method} ${path.replace(/\{[^}]*\}|#.*/g, '')}`
  const shapes = operations.map(shapeOf)

  const server = setupServer()
  server.listen({ onUnhandledRequest: 'error' })
  const results = []
  try {
    for (const operation of operations) {
      const route = `${operation.method} ${operation.path}`
      // A URL cannot tell two operations at one path apart, so there the one to try is put in front.
      const hasTwin = shapes.indexOf(shapeOf(operation)) !== shapes.lastIndexOf(shapeOf(operation))
      const { path, headers, body, isSound } = requestFor(spec, operation, judges.request)
      const call = async (api, extraHeaders) => {
        server.reset()
        server.use(...(hasTwin ? [api.mock(route)] : []), ...api.handlers)
        const fragment = operation.path.replace(/^[^#]*/, '')
        const init = { method: operation.method, body, redirect: 'manual' }
        return fetch(BASE_URL + path + fragment, {
          ...init,
          headers: [...headers, ...extraHeaders],
        })
      }
      const note = async (measure, subject, findCause) => {
        const cause = await findCause().catch((error) => (error.cause ?? error).message)
        results.push({ measure, subject: `${route} ${subject}`, cause })
      }

      if (isSound) {
        await note('request', 'request', async () => {
          await call(apis.strict, [])
          server.verify()
        })
      }
      let hasSuccess = false
      for (const expected of expectationsOf(spec, operation)) {
        const isHeadline = !hasSuccess && expected.status < 300 && expected.isJudged
        hasSuccess ||= isHeadline
        await note(
          isHeadline ? 'success' : 'other',
          `${expected.status} ${expected.type ?? ''}`,
          async () => faultOf(await call(apis.lax, expected.headers), expected, judges.response),
        )
      }
    }
  } finally {
    server.close()
  }
  return results
}

function* expectationsOf(spec, operation) {
  const responses = Object.entries(spec.follow(operation.responses) ?? {})
    .filter(([key]) => /^([2-5](\d\d|xx)|default)$/i.test(key))
    .sort(([a], [b]) => (a < b ? -1 : 1))
  for (const [index, [key, response]] of responses.entries()) {
    const status = key === 'default' ? (index === 0 ? 200 : 599) : Number(key.replace(/xx/i, '99'))
    // The first is what a request gets without asking.
    const prefer = index === 0 && !/x/i.test(key) ? [] : [['prefer', `code=${status}`]]
    const isBodiless = operation.method === 'HEAD' || [204, 205, 304].includes(status)
    const contents = isBodiless ? [] : spec.contentsOf(response, operation)
    if (contents.length === 0) yield { status, headers: prefer }
    const essences = new Set()
    for (const [type, schema] of contents) {
      const essence = type.split(';')[0].trim().toLowerCase()
      if (essences.has(essence)) continue
      essences.add(essence)
      const isFile = schema?.type === 'file' || schema?.format === 'binary'
      const isJudged = schema !== undefined && !isFile && (isJson(type) || type === '*/*')
      const accept = isJudged && type === '*/*' ? 'application/json' : type
      yield { status, type: essence, schema, isJudged, headers: [...prefer, ['accept', accept]] }
    }
  }
}

async function faultOf(response, { status, type, schema, isJudged }, judge) {
  const text = await response.text()
  if (response.status !== status) return `The status is ${response.status}. ${text}`
  const sent = response.headers.get('content-type')?.split(';')[0].trim().toLowerCase()
  if (type && (type.includes('*') ? !sent : sent !== type)) return `The type is ${sent}.`
  return isJudged ? judge(schema, JSON.parse(text)) : undefined
}
