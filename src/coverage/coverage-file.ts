import { randomBytes } from 'node:crypto'
import { appendFileSync, constants, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../core/base/errors.ts'
import { logError } from '../core/base/log.ts'
import { invalidOption } from '../core/base/option-check.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { splitUrl } from '../core/http/url.ts'
import { FILE_ENDING, FORMAT, FORMAT_VERSION, type Fact, type Header } from './format.ts'
import { nameOf } from './handler-name.ts'
import { maskPath } from './masked-path.ts'

/** Unlike 'a', it does not bring a deleted file back with no header. Node's types lack numbers here. */
const APPEND_ONLY = (constants.O_WRONLY | constants.O_APPEND) as unknown as string

/** This process's file. A fact is written at once, because test runners end workers unannounced. */
export class CoverageFile {
  readonly #path: string
  readonly #project = process.cwd()
  readonly #written = new Set<string>()
  readonly #idsByName = new Map<string, number>()
  readonly #known = new WeakMap<AnyHandler, { id: number; label: string }>()
  #hasFailed = false

  constructor(folder: string) {
    // Random, since threads share a process id, and so may shards on different machines.
    this.#path = join(folder, randomBytes(8).toString('hex') + FILE_ENDING)
    const header: Header = { format: FORMAT, version: FORMAT_VERSION }
    try {
      mkdirSync(folder, { recursive: true })
      writeFileSync(this.#path, `${JSON.stringify(header)}\n`, { flag: 'wx' })
    } catch (error) {
      throw invalidOption(
        `STANDIN_COVERAGE must name a folder that can be written to, but ${folder} gave: ${messageOf(error)}`,
      )
    }
  }

  declare(handler: AnyHandler): { id: number; label: string } {
    const known = this.#known.get(handler)
    if (known) return known
    // Each test file makes the same handlers anew, so they are told apart by what they are called.
    const name = nameOf(handler, this.#project)
    const key = JSON.stringify(name)
    const id = this.#idsByName.get(key) ?? this.#idsByName.size + 1
    this.#idsByName.set(key, id)
    this.#known.set(handler, { id, label: name.label })
    this.#add({ type: 'handler', id, ...name })
    return { id, label: name.label }
  }

  noteUse(handler: AnyHandler): void {
    this.#add({ type: 'used', id: this.declare(handler).id })
  }

  noteAnswer(handler: AnyHandler | undefined, method: string, url: string, status: number): void {
    const { id, label = '' } = handler ? this.declare(handler) : {}
    const { origin, pathname } = splitUrl(url)
    this.#add({ type: 'answer', id, method, origin, path: maskPath(pathname, label), status })
  }

  #add(fact: Fact): void {
    const line = `${JSON.stringify(fact)}\n`
    if (this.#hasFailed || this.#written.has(line)) return
    this.#written.add(line)
    try {
      appendFileSync(this.#path, line, { flag: APPEND_ONLY })
    } catch (error) {
      this.#hasFailed = true
      logError(`The rest of this process's coverage is lost. ${messageOf(error)}`)
    }
  }
}
