import { readVersioned } from '../../steering/choices-format.ts'
import { KEYS, load, save } from '../choices/storage.ts'
import type { Entry } from '../log/entry.ts'
import { typeOf, type ResourceType } from '../log/resource-type.ts'
import { filterBox, passesFilter, select, type Options } from './dom.ts'
import { summarise } from './request-summary.ts'

const KINDS: Options = [
  ['', 'All'],
  ['mocked', 'Mocked'],
  ['passthrough', 'Real'],
  ['unhandled', 'Unhandled'],
  ['failure', 'Errors'],
]

const TYPES: ReadonlyArray<readonly [ResourceType | '', string]> = [
  ['', 'Any type'],
  ['api', 'API calls'],
  ['socket', 'Sockets'],
  ['image', 'Images'],
  ['code', 'JS, CSS'],
  ['media', 'Fonts, media'],
  ['document', 'Documents'],
]

export interface RequestFilters {
  readonly elements: HTMLElement[]
  apply(entries: readonly Entry[]): readonly Entry[]
}

export function requestFilters(onChange: () => void): RequestFilters {
  const words = filterBox('Filter requests', onChange)
  const kind = select({ 'aria-label': 'Kind of request' }, KINDS, onChange)
  // It is saved, because a reload is just when the app's files flood the list.
  const type = select({ 'aria-label': 'Type of request' }, TYPES, (value) => {
    save(KEYS.list, JSON.stringify({ version: 1, type: value }))
    onChange()
  })
  type.value = savedType()

  function passes(entry: Entry): boolean {
    if (type.value && type.value !== typeOf(entry)) return false
    const { method, address, note, answerer, status, outcome, side, isFailure } = summarise(entry)
    const isOfKind = kind.value === 'failure' ? isFailure : kind.value === entry.outcome
    if (kind.value && !isOfKind) return false
    return passesFilter(
      [method, address, note, answerer, status, outcome, side].join(' '),
      words.value,
    )
  }

  return {
    elements: [words, kind, type],
    apply: (entries) =>
      words.value || kind.value || type.value ? entries.filter(passes) : entries,
  }
}

function savedType(): string {
  try {
    const { type } = readVersioned(load(KEYS.list) ?? '')
    return TYPES.find(([value]) => value === type)?.[0] ?? ''
  } catch {
    return ''
  }
}
