// Uses each collection of every OpenAPI document as an app would. It knows a collection only by its
// paths, and an item only by what the responses hold, so it shares no reasoning with standin.
import { fromOpenApi } from '../../../support/openapi.js'
import { getResponse } from '../../../support/standin.js'
import { createJudge } from '../openapi/judge.js'
import { measureAll } from '../openapi/measures.js'
import { requestFor } from '../openapi/requests.js'
import { Spec } from '../openapi/spec.js'

const BASE_URL = 'https://corpus.test'
const GOAL = 0.95
const MEASURES = {
  listed: 'lists whose items equal those fetched by their ids',
  stored: 'the same, with stateful',
  created: 'creations that can be read back, with stateful',
}
const ITEM_PATH = /^(.*)\/\{([^{}]+)\}((?:\.json)?\/?)$/

export const check = (corpus) => measureAll(corpus, tryDocument, MEASURES, GOAL)

const plain = (name) => name.replace(/[^a-z\d]/gi, '').toLowerCase()
const isObject = (value) => value?.constructor === Object
const isScalar = (value) => typeof value === 'string' || typeof value === 'number'
const shapeOf = (path) => path.replace(/\{[^}]*\}/g, '{}').replace(/(\.json|\/)$/, '')

async function tryDocument(file, folder) {
  const spec = new Spec(file)
  const judge = createJudge(spec, 'request')
  const options = { baseUrl: BASE_URL, allowRefs: [folder], validate: false }
  const apis = {
    listed: await fromOpenApi(file, options),
    stored: await fromOpenApi(file, { ...options, stateful: true }),
  }
  const operations = [...spec.operations()].filter(({ path }) => !/[#?]/.test(path))
  const results = []
  for (const reading of operations.filter((it) => it.method === 'GET' && ITEM_PATH.test(it.path))) {
    const [, parent, parameter, ending] = ITEM_PATH.exec(reading.path)
    const noun = plain(parent.replace(/^.*\//, ''))
    for (const operation of operations.filter(({ path }) => shapeOf(path) === shapeOf(parent))) {
      const { method } = operation
      const request = { ...requestFor(spec, operation, judge), method }
      const base = request.path.replace(/\?.*/, '').replace(/(\.json|\/)$/, '')
      const measures = { GET: ['listed', 'stored'], POST: ['created'] }[method] ?? []
      for (const measure of measures) {
        const api = apis[measure] ?? apis.stored
        const read = (id) => send(api, { path: `${base}/${encodeURIComponent(id)}${ending}` })
        const idOf = (object) => idIn(object, parameter, noun)
        const findCause = method === 'GET' ? listCause : creationCause
        const outcome = await findCause(await send(api, request), { request, read, idOf, noun })
        if (outcome) results.push({ measure, subject: `${measure} ${reading.path}`, ...outcome })
      }
    }
  }
  return results
}

async function send(api, { path, ...init }) {
  const response = await getResponse(api.handlers, new Request(BASE_URL + path, init))
  const isJson = /json/.test(response?.headers.get('content-type'))
  const body = isJson ? await response.json().catch(() => undefined) : undefined
  return { status: response?.status, location: response?.headers.get('location'), body }
}

/** The objects in a body, the outermost first, each with its key and the list that it is in. */
function objectsIn(body) {
  const found = [{ value: body, depth: 0 }]
  for (const { value, depth, key } of found) {
    if (typeof value !== 'object' || value === null || depth === 3) continue
    const isListed = Array.isArray(value)
    for (const [name, member] of Object.entries(value)) {
      found.push({
        value: member,
        depth: depth + 1,
        key: isListed ? key : name,
        list: isListed ? value : undefined,
      })
    }
  }
  return found.filter(({ value }) => isObject(value))
}

/** The property that has the parameter's name or its last word, or else is called an id. */
function idIn(object, parameter, noun) {
  const lastWord = parameter.split(/[_.-]|(?<=[a-z])(?=[A-Z])/).at(-1)
  const names = [plain(parameter), plain(lastWord), 'id', 'uuid', `${noun.replace(/s$/, '')}id`]
  const members = Object.entries(object).filter(([, value]) => isScalar(value) && value !== '')
  return names.map((name) => members.find(([key]) => plain(key) === name)).find(Boolean)?.[1]
}

/** The first place where both have a value, and not the same one. */
function differenceOf(a, b, path = '') {
  if (Array.isArray(a) && Array.isArray(b) && a.length !== b.length) return `${path}.length`
  const areContainers = [a, b].every((it) => typeof it === 'object' && it !== null)
  if (!areContainers) return a === b ? undefined : path
  const shared = Object.keys(a).filter((key) => key in b)
  return shared.map((key) => differenceOf(a[key], b[key], `${path}.${key}`)).find(Boolean)
}

/** An envelope may repeat its item's id. The item is then the one that is most like `listed`. */
async function fetched(id, { read, idOf }, listed = {}) {
  const { status, body } = await read(id)
  if (!(status < 300)) return { cause: `The item ${id} got a ${status}.` }
  const objects = objectsIn(body).map(({ value }) => value)
  // An item need not repeat its id, and then there is nothing to find it by.
  if (objects.every((it) => idOf(it) === undefined)) return undefined
  const shared = (object) => Object.keys(listed).filter((key) => key in object).length
  const [item] = objects
    .filter((it) => String(idOf(it)) === String(id))
    .sort((a, b) => shared(b) - shared(a))
  return item ? { item } : { cause: `The answer for ${id} has no such id.` }
}

/** Undefined where the list holds nothing with an id, so that there is nothing to measure. */
async function listCause({ body }, context) {
  const { list } =
    objectsIn(body).find((it) => it.list && context.idOf(it.value) !== undefined) ?? {}
  if (!list) return undefined
  for (const listed of list.filter((it) => isObject(it) && context.idOf(it) !== undefined)) {
    const found = await fetched(context.idOf(listed), context, listed)
    if (!found?.item) return found
    const difference = differenceOf(listed, found.item)
    if (difference) return { cause: `They differ in ${difference}.` }
  }
  return {}
}

/** Undefined where nothing was created, or nothing says which id it has. */
async function creationCause({ status, body, location }, context) {
  // The document's example of a request may name the same thing as its example of a list.
  if (status === 409) return undefined
  if (!(status < 300)) return { cause: `It got a ${status}.` }
  const identified = objectsIn(body).filter(({ value }) => context.idOf(value) !== undefined)
  // Beside the item there may be an action or a request id. The item is named after the path.
  const isNamed = ({ key = '' }) => [plain(key), `${plain(key)}s`].includes(context.noun)
  const isWrapping = (it) => identified[0].depth > 0 || it.list
  const made = (identified.find((it) => isNamed(it) && isWrapping(it)) ?? identified[0])?.value
  const inLocation = location && decodeURIComponent(location.replace(/^.*\/|\.json$/g, ''))
  const id = made ? context.idOf(made) : inLocation
  if (id === undefined || id === null) return undefined
  const found = await fetched(id, context)
  if (!found?.item) return found
  const difference = made && differenceOf(made, found.item)
  if (difference) return { cause: `It differs from the answer to its creation in ${difference}.` }
  const lost = sentFields(context.request.body).find(([name, value]) =>
    Object.entries(found.item).some(
      ([key, it]) =>
        plain(key) === plain(name) && isScalar(it) && it !== id && `${it}` !== `${value}`,
    ),
  )
  return lost ? { cause: `It does not have the ${lost[0]} that was sent.` } : {}
}

function sentFields(body) {
  if (typeof body !== 'string') return [...(body ?? [])]
  const data = body.startsWith('{') ? JSON.parse(body) : {}
  const [only, second] = Object.values(data)
  const fields = isObject(only) && second === undefined ? only : data
  return Object.entries(fields).filter(([, value]) => isScalar(value))
}
