// `standin check` must be silent about a source that is checked against itself, and must find a
// change that is planted in it.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { standin, writeFiles } from '../../../support/command.js'
import { chooser } from '../../../support/seeds.js'
import { importStandin } from '../../../support/standin.js'

const { fromOpenApi } = await importStandin('/openapi')

/** It starts the command twice for each file, which takes about a minute in all. */
export const isSlow = true

const LEAST_FOUND = 0.95
const isDocument = (file) =>
  /\.(json|ya?ml)$/.test(file) &&
  /^\s*\{?\s*"?(openapi|swagger)"?\s*:\s*["']?\d/m.test(readFileSync(file, 'utf8'))

export async function check({ files }) {
  const folder = mkdtempSync(join(tmpdir(), 'standin-drift-'))
  const totals = { handlers: 0, compared: 0, alarms: 0, planted: 0, found: 0 }
  const run = async (mocks, truth, ...flags) => {
    const { stdout, stderr } = await standin(
      ['check', mocks, '--against', truth, '--json', ...flags],
      folder,
    )
    if (!stdout) throw new Error(stderr)
    return JSON.parse(stdout)
  }
  for (const file of files.filter((it) => it.endsWith('.har') || isDocument(it))) {
    const itself = await run(file, file, '--strict')
    const plant = file.endsWith('.har') ? plantInHar : plantInMocks
    const { mocks, truth, plants } = await plant(file, folder)
    const errors = errorsIn(await run(mocks, truth))
    const missed = plants.filter((it) => !errors.some((error) => it.isFoundIn(error)))
    const { handlers, compared, errors: alarms } = itself.totals
    const figures = {
      handlers,
      compared,
      alarms,
      planted: plants.length,
      found: plants.length - missed.length,
    }
    for (const name in totals) totals[name] += figures[name]
    console.log(`${basename(file)}: ${summaryOf(figures)}`)
    for (const { label, message } of errorsIn(itself))
      console.log(`  False alarm: ${label}: ${message}`)
    for (const { title } of missed) console.log(`  Missed: ${title}`)
  }
  rmSync(folder, { recursive: true })
  console.log(`\nIn all: ${summaryOf(totals)}`)
  return totals.alarms === 0 && totals.found >= totals.planted * LEAST_FOUND
}

const summaryOf = ({ handlers, compared, alarms, planted, found }) =>
  `${compared} of ${handlers} handlers compared, ${alarms} false alarms, ${found} of ${planted} changes found`

const errorsIn = ({ handlers }) =>
  handlers.flatMap(({ findings, ...handler }) =>
    findings.filter(({ level }) => level === 'error').map((it) => ({ ...handler, ...it })),
  )

/** Renames a field, or changes its type, in every item that has it. Gives its pointer. */
function changeField(body, seed) {
  const { pick } = chooser(seed)
  let [holders, pointer] = [[body], '']
  for (;;) {
    while (holders.some(Array.isArray)) [holders, pointer] = [holders.flat(), `${pointer}/*`]
    holders = holders.filter((it) => it && typeof it === 'object')
    const isScalar = (value) => value !== null && typeof value !== 'object'
    const hasScalar = (value) => isScalar(value) || Object.values(value ?? {}).some(hasScalar)
    const name = pick(...Object.keys(holders[0] ?? {}).filter((key) => hasScalar(holders[0][key])))
    if (name === undefined) return undefined
    holders = holders.filter((it) => name in it)
    const value = holders[0][name]
    if (!isScalar(value) && [value].flat().some((it) => !isScalar(it))) {
      ;[holders, pointer] = [holders.map((it) => it[name]), `${pointer}/${name}`]
      continue
    }
    const isRenamed = pick(true, false)
    for (const holder of holders) {
      holder[isRenamed ? `${name}Old` : name] = isRenamed
        ? value
        : typeof value === 'string'
          ? 7
          : 'seven'
      if (isRenamed) delete holder[name]
    }
    return { holder: pointer, name, pointer: `${pointer}/${name}${isRenamed ? 'Old' : ''}` }
  }
}

/** Handlers as a person would write them, each with a document's own data and one change. */
async function plantInMocks(file, folder) {
  const { warn } = console
  console.warn = () => {}
  const api = await fromOpenApi(file)
  const rows = api.handlers.flatMap(({ info: { method, path, name } }, seed) => {
    const body = successOf(api, name)
    const change = body && method !== 'HEAD' && changeField(body.value, seed)
    return change ? [{ method, path, name, change, ...body }] : []
  })
  console.warn = warn
  // Of two operations at one path, a hand-written handler can only be the first.
  const keyOf = ({ method, path }) => `${method} ${path.replace(/\/:\w+/g, '/:')}`
  const single = rows.filter(
    (row) => api.handlers.filter(({ info }) => keyOf(info) === keyOf(row)).length === 1,
  )
  writeFiles(folder, {
    'rows.json': single,
    'mocks.js': `import { http, HttpResponse } from 'standin'
      import rows from './rows.json'
      export const handlers = rows.map(({ method, path, name, value, status }) =>
        http[method.toLowerCase()](path, () => HttpResponse.json(value, { status }), { name }))`,
  })
  const plants = single.map(({ name, change }) => ({
    title: `${name} ${change.pointer}`,
    // The key of a map is reported as `*`.
    isFoundIn: (error) => error.name === name && isAt(error.pointer, change.pointer),
  }))
  return { mocks: 'mocks.js', truth: file, plants }
}

function isAt(reported = '', planted) {
  const [keys, wanted] = [reported.split('/'), planted.split('/')]
  return keys.length === wanted.length && keys.every((key, at) => key === '*' || key === wanted[at])
}

function successOf(api, name) {
  for (const status of [200, 201, 202]) {
    try {
      const value = api.example(name, undefined, { status })
      // For a status that the operation lacks, that was the body of its `default`.
      if (!isDeepStrictEqual(value, api.example(name))) continue
      if (value && typeof value === 'object' && !ArrayBuffer.isView(value)) return { status, value }
    } catch {
      // The operation has no such status.
    }
  }
  return undefined
}

/** Changes a field of each JSON body, and the content type or the status of each other success. */
function plantInHar(file, folder) {
  const har = JSON.parse(new TextDecoder().decode(readFileSync(file)))
  const addressOf = ({ request }) => request.url.replace(/[?#].*/, '')
  const addresses = [...new Set(har.log.entries.map(addressOf))]
  const plants = new Map()
  for (const entry of har.log.entries) {
    const { response } = entry
    const [address, seed] = [addressOf(entry), addresses.indexOf(addressOf(entry))]
    if (response.status !== 200) continue
    const isJson = /json/.test(response.content.mimeType) && /^[[{]/.test(response.content.text)
    const body = isJson && JSON.parse(response.content.text)
    const change = body && changeField(body, seed)
    const kind = change
      ? 'field'
      : seed % 2 === 0 || !response.content.text
        ? 'status'
        : 'content-type'
    if (change) response.content.text = JSON.stringify(body)
    else if (kind === 'status') response.status = 410
    else response.headers = [{ name: 'content-type', value: 'application/pdf' }]
    plants.set(address, {
      title: `${address} ${change ? change.pointer : kind}`,
      isFoundIn: (error) =>
        error.label.replaceAll('\\', '').endsWith(address) &&
        (change ? isAt(error.pointer, `${change.holder}/${change.name}`) : error.kind === kind),
    })
  }
  writeFiles(folder, { 'changed.har': har })
  return { mocks: file, truth: 'changed.har', plants: [...plants.values()] }
}
