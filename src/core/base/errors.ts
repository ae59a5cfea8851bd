import { brand } from './brand.ts'

export type StandinErrorCode =
  | 'ERR_STANDIN_INVALID_HANDLER'
  | 'ERR_STANDIN_INVALID_PATH'
  | 'ERR_STANDIN_INVALID_OPTION'
  | 'ERR_STANDIN_INVALID_RESPONSE'
  | 'ERR_STANDIN_INVALID_MESSAGE'
  | 'ERR_STANDIN_INVALID_DOCUMENT'
  | 'ERR_STANDIN_UNREADABLE_DOCUMENT'
  | 'ERR_STANDIN_CONTRACT'
  | 'ERR_STANDIN_NOT_CONNECTED'
  | 'ERR_STANDIN_BODY_USED'
  | 'ERR_STANDIN_UNHANDLED_REQUEST'
  | 'ERR_STANDIN_ALREADY_LISTENING'
  | 'ERR_STANDIN_WRONG_RUNTIME'
  | 'ERR_STANDIN_BROKEN_HOOK'
  | 'ERR_STANDIN_WORKER'
  | 'ERR_STANDIN_BRIDGE'
  | 'ERR_STANDIN_VERIFICATION'
  | 'ERR_STANDIN_TIMEOUT'
  | 'ERR_STANDIN_JOURNAL_INCOMPLETE'
  | 'ERR_STANDIN_REPLAY_MISS'
  | 'ERR_STANDIN_RECORDING'
  | 'ERR_STANDIN_RESET'
  | 'ERR_STANDIN_EXPLORATION'
  | 'ERR_STANDIN_UNREPEATABLE'

/** Every error that standin raises itself. Messages may improve; `code` is stable. */
export class StandinError extends Error {
  static {
    brand(this, 'StandinError')
  }

  override readonly name: string = 'StandinError'
  readonly code: StandinErrorCode
  /** For a failure of `explore()`: give it as the option `replay` to run just that schedule. */
  declare readonly replay?: string

  constructor(code: StandinErrorCode, message: string, options?: { cause?: unknown }) {
    super(`[standin] ${message}`, options)
    this.code = code
  }
}

/** Names a value for an error message, without printing what it holds. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60))
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return 'an array'
  const className: string = value.constructor?.name ?? 'Object'
  return className === 'Object' ? 'a plain object' : `an instance of ${className}`
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error)
}

/** For a message that is quoted inside another of standin's, which has the prefix already. */
export function bareMessageOf(error: unknown): string {
  return messageOf(error).replace('[standin] ', '')
}

/** An error's message and its stack trace. Only some engines include the message in `stack`. */
export function stackOf(error: unknown): string {
  const { stack = '' } = Object(error) as Partial<Error>
  const message = messageOf(error)
  return String(stack).includes(message) ? stack : `${message}\n${stack}`.trim()
}
