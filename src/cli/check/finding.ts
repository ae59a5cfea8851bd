/** One way in which a mock differs from the truth, or one thing that could not be compared. */
export interface Finding {
  readonly kind: keyof typeof LEVELS
  /** A sentence with no value from a body in it. */
  readonly message: string
  /** The status of the answers whose bodies were compared. */
  readonly status?: number | undefined
  /** Into the body. `*` stands for every item of a list, and every value of a map. */
  readonly pointer?: string | undefined
}

export const LEVELS = {
  operation: 'error',
  status: 'error',
  'content-type': 'error',
  body: 'error',
  'missing-field': 'error',
  type: 'error',
  /** The server could not be asked, which must never look like a pass. */
  unreachable: 'error',
  'extra-field': 'note',
  /** A difference that another answer of the same server might not show. */
  'possible-drift': 'note',
  'not-compared': 'not-compared',
} as const

/** What the messages call the truth. */
export type TruthName = 'server' | 'document'

export function notCompared(message: string): Finding {
  return { kind: 'not-compared', message }
}
