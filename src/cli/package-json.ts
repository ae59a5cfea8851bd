import { isUtf8 } from 'node:buffer'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../core/base/errors.ts'
import { isRecord } from '../core/base/json.ts'
import { CliError } from './command.ts'

const BYTE_ORDER_MARK = /^\uFEFF/
const JSON_TOKEN = /"(?:\\.|[^"\\])*"|[{}[\],:]|[^\s"{}[\],:]+/g

/** A project's package.json. Writing one field leaves every other byte as it was. */
export class PackageJson {
  readonly path: string
  readonly fields: Readonly<Record<string, unknown>>
  readonly #text: string

  /** Gives undefined if the folder has none. */
  static read(folder: string): PackageJson | undefined {
    const path = join(folder, 'package.json')
    return existsSync(path) ? new PackageJson(path) : undefined
  }

  private constructor(path: string) {
    this.path = path
    const bytes = this.#attempt('cannot be read', () => readFileSync(path))
    // UTF-16 without a byte-order mark is valid UTF-8, but full of zeros.
    if (!isUtf8(bytes) || bytes.includes(0)) {
      throw new CliError(`${path} is not in UTF-8. Save it as UTF-8, and run this again.`)
    }
    this.#text = bytes.toString()
    const fields: unknown = this.#attempt('is not valid JSON', () =>
      JSON.parse(this.#text.replace(BYTE_ORDER_MARK, '')),
    )
    if (!isRecord(fields)) throw new CliError(`${path} must hold a JSON object.`)
    this.fields = fields
  }

  write(field: string, value: unknown): void {
    const text = this.#text
    const isEmpty = Object.keys(this.fields).length === 0
    const layout = /^\s*\{\s*?(\r\n|\r|\n)([ \t]*)"/.exec(text)
    const lineEnd = layout?.[1] ?? (isEmpty ? (/\r\n/.exec(text)?.[0] ?? '\n') : '')
    const indent = layout?.[2] ?? (isEmpty ? '  ' : '')
    const json = JSON.stringify(value, null, indent).replaceAll('\n', lineEnd + indent)

    const closingBrace = text.lastIndexOf('}')
    const lastValueEnd = text.slice(0, closingBrace).trimEnd().length
    const member = `${lineEnd}${indent}"${field}":${lineEnd && ' '}${json}`
    const span = spanOf(field, text)
    let edited: string
    if (span) edited = text.slice(0, span.start) + json + text.slice(span.end)
    else if (isEmpty)
      edited = text.slice(0, lastValueEnd) + member + lineEnd + text.slice(closingBrace)
    else edited = `${text.slice(0, lastValueEnd)},${member}${text.slice(lastValueEnd)}`
    this.#attempt('cannot be written', () => writeFileSync(this.path, edited))
  }

  #attempt<Result>(problem: string, action: () => Result): Result {
    try {
      return action()
    } catch (error) {
      throw new CliError(
        `${this.path} ${problem}: ${messageOf(error)}. Fix it, and run this again.`,
      )
    }
  }
}

/** Where a top-level field's value lies in valid JSON. Of two with one name, the last counts. */
function spanOf(field: string, json: string): { start: number; end: number } | undefined {
  const tokens = [...json.matchAll(JSON_TOKEN)]
  let span: { start: number; end: number } | undefined
  let start: number | undefined
  let depth = 0
  tokens.forEach(([token], at) => {
    const previous = tokens[at - 1]!
    if (depth === 1 && token === ':' && JSON.parse(previous[0]) === field) {
      start = tokens[at + 1]!.index
    } else if (depth === 1 && start !== undefined && (token === ',' || token === '}')) {
      span = { start, end: previous.index + previous[0].length }
      start = undefined
    }
    if (token === '{' || token === '[') depth++
    if (token === '}' || token === ']') depth--
  })
  return span
}
