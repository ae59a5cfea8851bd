import { isDeepStrictEqual } from 'node:util'
import { isMap, isScalar, parseDocument, type Pair, type ParsedNode, type YAMLMap } from 'yaml'
import { isRecord } from '../../core/base/json.ts'
import { CliError } from '../command.ts'
import type { Edit, TextFile } from './text-file.ts'

type Member = Pair<ParsedNode, ParsedNode | null>

export function overridesIn(file: TextFile): Record<string, unknown> | undefined {
  const { overrides } = settingsOf(file)
  return isRecord(overrides) ? overrides : undefined
}

/** Sets or removes the override of msw by editing the text, which keeps comments and layout. */
export function setOverride(file: TextFile, specifier: string | undefined): void {
  const { overrides: _, ...others } = settingsOf(file)
  const { msw: current, ...otherOverrides } = overridesIn(file) ?? {}
  if (current === specifier) return
  file.apply(editFor(file, specifier))

  // YAML has more layouts than the edit knows, so the result is read back.
  const edited = parseDocument(file.text)
  const { overrides, ...rest } = edited.errors.length === 0 ? (edited.toJS() ?? {}) : { '': null }
  const expected = { ...otherOverrides, ...(specifier && { msw: specifier }) }
  if (isDeepStrictEqual([overrides ?? {}, rest], [expected, others])) return
  const step = specifier ? `Add msw: ${JSON.stringify(specifier)} to` : 'Remove msw from'
  throw new CliError(
    `${file.path} has a layout that this cannot edit. ${step} its "overrides", and run this again.`,
  )
}

function settingsOf(file: TextFile): Record<string, unknown> {
  const document = parseDocument(file.text, { prettyErrors: false })
  const [error] = document.errors
  if (error) {
    throw new CliError(
      `${file.path}:${file.lineAt(error.pos[0])} is not valid YAML: ${error.message}. Fix it, and run this again.`,
    )
  }
  const settings: unknown = document.toJS() ?? {}
  if (isRecord(settings)) return settings
  throw new CliError(`${file.path} must hold a map of settings.`)
}

function editFor({ text, lineEnd }: TextFile, specifier: string | undefined): Edit {
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added })
  const value = JSON.stringify(specifier)
  const indent = /^ +(?=[^\s#])/m.exec(text)?.[0] ?? '  '
  const section = memberOf(parseDocument(text).contents, 'overrides')
  if (!section) {
    const separator = /(^|[\r\n])$/.test(text) ? '' : lineEnd
    return insert(text.length, `${separator}overrides:${lineEnd}${indent}msw: ${value}${lineEnd}`)
  }
  if (!isMap(section.value))
    return insert(section.key.range[1] + 1, `${lineEnd}${indent}msw: ${value}`)

  const map = section.value as YAMLMap.Parsed
  const own = memberOf(map, 'msw')
  const [start] = map.range
  if (!own && map.flow)
    return insert(start + 1, ` msw: ${value}${map.items.length > 0 ? ',' : ' '}`)
  if (!own) return insert(start, `msw: ${value}${lineEnd}${/ *$/.exec(text.slice(0, start))![0]}`)

  const [valueStart, end] = (own.value ?? own.key).range
  if (specifier) return { start: valueStart, end, text: value }
  if (map.flow) {
    return {
      start: own.key.range[0],
      end: end + /^(\s*,\s*)?/.exec(text.slice(end))![0].length,
      text: '',
    }
  }
  const { key } = map.items.length === 1 ? section : own
  return {
    start: text.slice(0, key.range[0]).replace(/ +$/, '').length,
    end: end + /^.*\r?\n?/.exec(text.slice(end))![0].length,
    text: '',
  }
}

function memberOf(map: unknown, name: string): Member | undefined {
  const members = isMap(map) ? (map.items as Member[]) : []
  return members.find(({ key }) => isScalar(key) && key.value === name)
}
