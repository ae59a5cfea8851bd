import { describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption, type OptionRule } from '../../core/base/option-check.ts'

/** The type of each event's data, by the event's name. */
export type EventMapConstraint = {
  message?: unknown
  [name: string]: unknown
  [other: symbol | number]: never
}

export type DefaultEventMap = { message: unknown }

type NamedMessage<Name, Data> = { id?: string; retry?: number } & (Name extends 'message'
  ? { event?: Name }
  : { event: Name }) &
  (undefined extends Data ? { data?: Data } : { data: Data })

type NamedMessages<EventMap> = {
  [Name in keyof EventMap]: NamedMessage<Name, EventMap[Name]>
}[keyof EventMap]

export type ServerSentEventMessage<EventMap extends EventMapConstraint = DefaultEventMap> =
  | NamedMessages<EventMap & DefaultEventMap>
  | { id?: never; event?: never; data?: never; retry: number }

/** A line break would end the field, and what follows it would be read as another. */
const ONE_LINE: OptionRule = {
  expected: 'one line of text',
  accepts: (value) => !/[\r\n\0]/.test(String(value)),
}

const FIELD_RULES: Record<string, OptionRule> = {
  id: ONE_LINE,
  event: ONE_LINE,
  retry: {
    expected: 'a whole number of milliseconds',
    accepts: (value) => /^\d+$/.test(String(value)),
  },
  data: { expected: 'any value', accepts: () => true },
}

/** One message in the `text/event-stream` format. */
export function formatMessage(message: unknown): string {
  if (typeof message !== 'object' || message === null) {
    throw invalidOption(
      `client.send() takes an object such as { data: 'hello' }, but got ${describeValue(message)}.`,
    )
  }
  const { id, event, retry, data, ...others } = message as Record<string, unknown>
  const fields = { id, event, retry, data }
  // Other properties are harmless beside a field. Alone, they were meant as the data.
  const isEmpty = Object.values(fields).every((value) => value === undefined)
  checkOptions('client.send()', isEmpty ? others : fields, FIELD_RULES)

  const text = typeof data === 'object' ? JSON.stringify(data) : data
  const lines = text === undefined ? [] : String(text).split(/\r\n|\r|\n/)
  const head = field('id', id) + field('event', event) + field('retry', retry)
  return `${head}${lines.map((line) => field('data', line)).join('')}\n`
}

function field(name: string, value: unknown): string {
  if (value === undefined || value === null) return ''
  // The reader drops one space after the colon.
  return `${name}:${String(value).replace(/^ /, '  ')}\n`
}
