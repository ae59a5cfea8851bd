// A request's JSON may hold anything. These read it without a check at every step.
import { isRecord, tryParse } from '../../core/base/json.ts'

export type Json = Record<string, unknown>

export function recordOf(value: unknown): Json {
  return isRecord(value) ? value : {}
}

export function optionalRecord(value: unknown): Json | undefined {
  return isRecord(value) ? value : undefined
}

/** The objects in a list. A lone object counts as a list of one. */
export function recordsOf(value: unknown): Json[] {
  return (Array.isArray(value) ? value : [value]).filter(isRecord)
}

export function stringOf(value: unknown): string {
  return typeof value === 'string' ? value : ''
}

/** Every API takes content as a string, or as parts of which some have a `text`. */
export function textOf(content: unknown): string {
  if (typeof content === 'string') return content
  return recordsOf(content)
    .flatMap(({ text }) => (typeof text === 'string' ? text : []))
    .join('\n')
}

export function parsedIfJson(value: unknown): unknown {
  const parsed = typeof value === 'string' ? tryParse(value) : undefined
  return parsed === undefined ? value : parsed
}
