import type { Edit, TextFile } from '../migrate/text-file.ts'
import { isComment, stringOf, tokensOf } from '../migrate/tokens.ts'
import { exportedExpression, memberOf, objectOf } from './config-object.ts'
import { append, type Item } from './list-edit.ts'
import { importLine, inStyle, styleOf, type Style } from './style.ts'
import {
  bare,
  CannotEdit,
  flatten,
  itemsOf,
  parse,
  startsWith,
  statementsOf,
  type Piece,
  type Run,
} from './syntax.ts'

/** Keys from the exported object down. A number picks an element of an array. */
export type SettingPath = ReadonlyArray<string | number>

/** Comments that work only at the top of a file. */
const PRAGMA = /^(#!|\/\/\/)|@ts-(no)?check|@flow|eslint-(disable|env)\s/

/** A tool's configuration, in JavaScript, TypeScript or JSON. Its edits only ever add text. */
export class ConfigFile {
  readonly #file: TextFile
  readonly #style: Style
  readonly #isJson: boolean
  #pieces: Run

  constructor(file: TextFile, projectStyle: Style) {
    this.#file = file
    this.#style = styleOf(file, projectStyle)
    this.#isJson = file.path.endsWith('.json')
    if (this.#isJson) this.#style = { ...this.#style, quote: '"' }
    this.#pieces = parse(file.path, file.text)
  }

  /** A setting's expression. Undefined if it is not set, or cannot be seen from this file. */
  peek(path: SettingPath): Run | undefined {
    try {
      const { value, missing } = this.#follow(path)
      return missing.length === 0 ? value : undefined
    } catch (error) {
      if (error instanceof CannotEdit) return undefined
      throw error
    }
  }

  /** Makes the array, and the objects around it, where they are missing. */
  addToList(path: SettingPath, code: string): void {
    const element = inStyle(code, this.#style)
    const { value, missing } = this.#follow(path)
    const first = value[0]!
    const keys = missing.map((key) => (this.#isJson ? `"${key}"` : String(key)))
    if (keys.length > 0) {
      const list: Item = `${keys.pop()}: [${element}]`
      this.#append(
        first,
        keys.reduceRight<Item>((holds, key) => ({ key, holds }), list),
      )
    } else if (
      first.value === '[' &&
      (value.length === 1 || startsWith(value, '[', '.', 'filter'))
    ) {
      this.#append(first, element)
    } else if (value.length === 1 && stringOf(first) !== undefined) {
      this.#surround(value, '[', `, ${element}]`)
    } else {
      throw new CannotEdit(`"${path.at(-1)}" is not a plain list`)
    }
  }

  /** Makes the export the first argument of a call. */
  wrapExport(callee: string, secondArgument: string): void {
    const exported = exportedExpression(this.#statements)
    const name = exported[exported.findIndex(({ value }) => value === 'function') + 1]!
    // As an argument, a function no longer declares its name to the rest of the file.
    const namesakes = flatten(this.#pieces).filter(({ value }) => value === name.value)
    if (name !== exported[0] && name.value !== '(' && namesakes.length > 1) {
      throw new CannotEdit(`the exported function "${name.value}" is used elsewhere too`)
    }
    this.#surround(exported, `${callee}(`, `, ${inStyle(secondArgument, this.#style)})`)
  }

  addImport(names: readonly string[], from: string): void {
    const taken = names.find((name) => this.#mayDeclare(name))
    if (taken) throw new CannotEdit(`it already uses the name "${taken}"`)
    const has = (...values: string[]): boolean =>
      this.#statements.some((it) => startsWith(it, ...values))
    const isCommonJs = has('module', '.', 'exports') && !has('import')
    this.addAfterImports(importLine(names, from, isCommonJs))
  }

  addAfterImports(code: string): void {
    const { text } = this.#file
    const { lineEnd } = this.#style
    const added = inStyle(code, this.#style)
    const body = this.#statements.findIndex((statement) => !isPreamble(statement))
    const last = (body < 0 ? this.#statements : this.#statements.slice(0, body)).at(-1)
    const after = last?.at(-1)!.end ?? this.#endOfHeader()
    if (after === 0) return this.#insert(0, added + lineEnd.repeat(2))
    const [restOfLine] = /^[ \t]*;?([ \t]*\/\/.*)?/.exec(text.slice(after))!
    const end = after + restOfLine.length
    const isLineOver = /^([\r\n]|$)/.test(text.slice(end))
    this.#insert(end, lineEnd + added + (isLineOver ? '' : lineEnd))
  }

  addTypeReference(name: string): void {
    const at = /^#!.*[\r\n]+/.exec(this.#file.text)?.[0].length ?? 0
    this.#insert(at, `/// <reference types="${name}" />${this.#style.lineEnd}`)
  }

  get #statements(): Run[] {
    return statementsOf(this.#pieces, this.#file.text)
  }

  /** The last value that exists along the path, and the keys that are missing in it. */
  #follow(path: SettingPath): { value: Run; missing: SettingPath } {
    const statements = this.#statements
    let value: Run = this.#isJson
      ? this.#pieces
      : [objectOf(exportedExpression(statements), statements, this.#file.text)]
    for (const [depth, key] of path.entries()) {
      const isElement = typeof key === 'number'
      if (value.length !== 1 || value[0]!.value !== (isElement ? '[' : '{')) {
        throw new CannotEdit(`"${path.slice(0, depth).join('.')}" is not written out in place`)
      }
      const next = isElement ? bare(itemsOf(value[0]!)[key]!) : memberOf(value[0]!, key)
      if (!next) return { value, missing: path.slice(depth) }
      value = next
    }
    return { value, missing: [] }
  }

  /** Whether the name is used as anything but a property. */
  #mayDeclare(name: string): boolean {
    const all = flatten(this.#pieces)
    return all.some(({ value }, at) => {
      const before = all[at - 1]?.value ?? ''
      const isKey = all[at + 1]?.value === ':' && /^[{,]$/.test(before)
      return value === name && before !== '.' && !isKey
    })
  }

  /** Past the comments that are about the whole file, and before any about its first statement. */
  #endOfHeader(): number {
    const { path, text } = this.#file
    const firstCode = this.#pieces[0]?.start ?? text.length
    const header = tokensOf(path, text)
      .filter((token) => isComment(token) && token.start < firstCode)
      .map(({ value, start }) => ({ value, end: start + value.length }))
      .findLast(({ value, end }) => PRAGMA.test(value) || /^(\r?\n){2}/.test(text.slice(end)))
    return header?.end ?? 0
  }

  #append(list: Piece, item: Item): void {
    this.#apply(...append(list, item, this.#file.text, this.#style, this.#isJson))
  }

  #surround(run: Run, before: string, after: string): void {
    const [start, end] = [run[0]!.start, run.at(-1)!.end]
    this.#apply({ start, end, text: before + this.#file.text.slice(start, end) + after })
  }

  #insert(at: number, text: string): void {
    this.#apply({ start: at, end: at, text })
  }

  #apply(...edits: Edit[]): void {
    this.#file.apply(...edits)
    try {
      this.#pieces = parse(this.#file.path, this.#file.text)
    } catch {
      throw new CannotEdit('the edit would not have been valid code')
    }
  }
}

/** An import, a `require` or a directive such as "use strict". */
function isPreamble(statement: Run): boolean {
  const first = statement[0]!
  if (first.value === 'import') return !/^[.(]$/.test(statement[1]?.value ?? '')
  if (first.type === 'StringLiteral') return statement.length === 1
  return /^(const|let|var)$/.test(first.value) && startsWith(statement.slice(2), '=', 'require')
}
