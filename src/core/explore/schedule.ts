// A plain run answers the oldest waiting request, with no fault. A schedule lists the departures from that.
import { invalidOption } from '../base/option-check.ts'
import type { ExploredFault } from './options.ts'

/** Names a request in every run: a hash of its method and URL, and of how many such came before it. */
export type RequestId = string

export type Departure =
  | { readonly id: RequestId; readonly fault: ExploredFault }
  | { readonly id: RequestId; readonly overtakes: RequestId }

export type Schedule = readonly Departure[]

/** One answer of a run. */
export interface Step {
  readonly id: RequestId
  /** The other requests that were waiting. */
  readonly others: readonly RequestId[]
  /** Whether it was answered out of turn. */
  readonly isEarly: boolean
  readonly fault: ExploredFault | undefined
}

interface Space {
  readonly faults: readonly ExploredFault[]
  readonly orders: boolean
  readonly maxFaults: number
}

/**
 * The schedules with one more departure. The new departure never comes before the last one, so each
 * schedule is made only once.
 */
export function nextSchedules(
  schedule: Schedule,
  steps: readonly Step[],
  space: Space,
): Schedule[] {
  const last = steps.map((step) => step.isEarly || step.fault !== undefined).lastIndexOf(true)
  const mayFail = schedule.filter((it) => 'fault' in it).length < space.maxFaults
  const departures = steps.flatMap(({ id, others, fault }, position): Departure[] => {
    if (position < last || fault !== undefined) return []
    const faults = mayFail ? space.faults.map((each) => ({ id, fault: each })) : []
    const mayReorder = space.orders && position > last
    return [...(mayReorder ? others.map((other) => ({ id: other, overtakes: id })) : []), ...faults]
  })
  return departures.map((departure) => [...schedule, departure])
}

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return hash >>> 0
}

const VERSION = 'v1'
const DEPARTURE = /^(\w+)(?:=([45]\d\d|refused|reset|timeout|dns|truncated)|<(\w+))$/

/** Such as `v1 k3x9a<1b7zq k3x9a=500`. */
export function toReplay(schedule: Schedule): string {
  const parts = schedule.map((it) =>
    'fault' in it ? `${it.id}=${it.fault}` : `${it.id}<${it.overtakes}`,
  )
  return [VERSION, ...parts].join(' ')
}

export function fromReplay(replay: string): Schedule {
  const [version, ...parts] = replay.trim().split(/\s+/)
  if (version !== VERSION || !parts.every((part) => DEPARTURE.test(part))) {
    throw invalidOption(
      `The option "replay" of explore() takes the "replay" of its error, which starts with "${VERSION}". Copy it whole.`,
    )
  }
  return parts.map((part) => {
    const [, id = '', fault, overtakes = ''] = DEPARTURE.exec(part)!
    return fault ? { id, fault: (Number(fault) || fault) as ExploredFault } : { id, overtakes }
  })
}
