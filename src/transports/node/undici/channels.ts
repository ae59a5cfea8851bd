import type { Channel } from 'node:diagnostics_channel'
import { builtin } from '../builtins.ts'

/** The channels on which standin listens itself. */
export const WATCHED = [
  'undici:request:create',
  'undici:client:beforeConnect',
  'undici:client:sendHeaders',
  'undici:request:headers',
  'undici:request:trailers',
  'undici:request:error',
] as const

const OTHERS = [
  'undici:client:connected',
  'undici:client:connectError',
  'undici:request:bodySent',
  'undici:request:bodyChunkSent',
  'undici:request:bodyChunkReceived',
]

let channels: { watched: Channel[]; others: Channel[] } | undefined

/** Whether anyone else, such as a tracer, follows undici's requests. In doubt it says yes. */
export function hasOtherSubscribers(): boolean {
  const { channel } = builtin('diagnostics_channel')
  channels ??= { watched: WATCHED.map(channel), others: OTHERS.map(channel) }
  const isShared = (watched: Channel & { _subscribers?: unknown[] }): boolean =>
    watched.hasSubscribers && watched._subscribers?.length !== 1
  return channels.watched.some(isShared) || channels.others.some((it) => it.hasSubscribers)
}
