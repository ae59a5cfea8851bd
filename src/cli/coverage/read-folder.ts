import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { isRecord, tryParse } from '../../core/base/json.ts'
import {
  FILE_ENDING,
  FORMAT,
  FORMAT_VERSION,
  type Answered,
  type Fact,
} from '../../coverage/format.ts'
import type { HandlerName } from '../../coverage/handler-name.ts'
import { readFileDocument } from '../../documents/read.ts'
import { CliError } from '../command.ts'
import { printProblem } from '../serve/output.ts'

/** What all processes together saw of one handler. */
export interface SeenHandler extends HandlerName {
  isUsed: boolean
  readonly answers: Answered[]
}

export interface Seen {
  readonly files: number
  readonly handlers: readonly SeenHandler[]
  /** What tests themselves answered, to requests that they held. */
  readonly ownAnswers: readonly Answered[]
}

const RECORD_AGAIN = 'Delete the file, and run the tests again.'

/** Merges the files in a folder and below it, where CI puts each shard's. */
export function readFolder(folder: string): Seen {
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory()
  const names = isFolder ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []
  const files = names.filter((name) => name.endsWith(FILE_ENDING)).sort()
  if (files.length === 0) {
    throw new CliError(
      `${folder} ${isFolder ? 'has no coverage in it' : 'is not a folder'}. Run the tests with STANDIN_COVERAGE set to a folder, and name that. Mocks that run inside a browser record none.`,
    )
  }
  const handlers = new Map<string, SeenHandler>()
  const ownAnswers: Answered[] = []
  for (const file of files) mergeFile(join(folder, file), handlers, ownAnswers)
  return { files: files.length, handlers: [...handlers.values()], ownAnswers }
}

function mergeFile(file: string, handlers: Map<string, SeenHandler>, ownAnswers: Answered[]): void {
  const lines = readFileDocument(file).text.split('\n')
  let byId: Map<number, SeenHandler> | undefined
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '') continue
    const where = `${file}:${index + 1}`
    const fact = tryParse(line)
    if (isRecord(fact) && fact.format === FORMAT) {
      checkVersion(where, fact.version)
      // Files may be joined end to end, and each has its own ids.
      byId = new Map()
    } else if (!byId) {
      throw new CliError(`${where}: This is not the start of a coverage file. ${RECORD_AGAIN}`)
    } else if (fact === undefined && index === lines.length - 1) {
      printProblem(`${where}: The last line is cut short, so it is left out.`)
    } else if (isFact(fact) && fact.type === 'answer' && fact.id === undefined) {
      ownAnswers.push(fact)
    } else if (!isFact(fact) || (fact.type !== 'handler' && !byId.has(fact.id!))) {
      throw new CliError(`${where}: This line is damaged. ${RECORD_AGAIN}`)
    } else if (fact.type === 'handler') {
      const { label, name, place } = fact
      const key = JSON.stringify([label, name, place])
      if (!handlers.has(key)) handlers.set(key, { label, name, place, isUsed: false, answers: [] })
      byId.set(fact.id, handlers.get(key)!)
    } else {
      const handler = byId.get(fact.id!)!
      handler.isUsed = true
      if (fact.type === 'answer') handler.answers.push(fact)
    }
  }
  if (!byId) printProblem(`${file}: The file is empty, so what its process saw is missing.`)
}

function checkVersion(where: string, version: unknown): void {
  if (version === FORMAT_VERSION) return
  throw new CliError(
    `${where}: The format's version is ${JSON.stringify(version)}, and this release reads ${FORMAT_VERSION}. Use the standin that ran the tests.`,
  )
}

function isFact(value: unknown): value is Fact {
  if (!isRecord(value)) return false
  const { type, label, name = '', place = '', method, origin, path, status } = value
  const areTexts = (...all: unknown[]): boolean => all.every((it) => typeof it === 'string')
  if (type === 'handler') return Number.isInteger(value.id) && areTexts(label, name, place)
  if (type === 'answer') return areTexts(method, origin, path) && Number.isInteger(status)
  return type === 'used'
}
