import type { Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import type { Destination } from '../socket-disguise.ts'

type Dial = (options: ConnectionOptions, ...rest: unknown[]) => Socket
type Replacement = (options: ConnectionOptions, dial: Dial) => Socket

interface Trap {
  readonly catches: (options: ConnectionOptions) => boolean
  readonly replacement: Replacement
}

/** `net.connect` and `tls.connect` are patched only for as long as they have a trap. */
const armed = new Map<'net' | 'tls', { traps: Set<Trap>; restore(): void }>()

/** Replaces the first dial that `catches` accepts. Returns how to call that off. */
export function replaceDial(
  secure: boolean,
  catches: Trap['catches'],
  replacement: Replacement,
): () => void {
  const name = secure ? 'tls' : 'net'
  const trap = { catches, replacement }
  if (!armed.has(name)) arm(name)
  armed.get(name)!.traps.add(trap)
  return () => disarm(name, trap)
}

/**
 * Replaces the dial to `destination` that undici is about to make. The trap lasts for that one
 * call, or until the current task ends, so no other traffic meets it.
 */
export function replaceNextDial(destination: Destination, replacement: Replacement): void {
  // A connector may lead somewhere else. Then the options that undici always gives tell its dial.
  const catches = (options: ConnectionOptions): boolean =>
    (isTo(destination, options) ||
      ('highWaterMark' in Object(options) && 'localAddress' in options)) &&
    !options.path &&
    !options.socket
  callOffNextDial = replaceDial(destination.secure, catches, replacement)
  void Promise.resolve().then(callOffNextDial)
}

let callOffNextDial: (() => void) | undefined

/** For when undici announces another dial before it has made the last one. */
export function spareNextDial(): void {
  callOffNextDial?.()
  callOffNextDial = undefined
}

export function isTo({ host, port }: Destination, options: ConnectionOptions): boolean {
  return options?.host?.replace(/^\[|\]$/g, '') === host && Number(options.port) === port
}

function arm(name: 'net' | 'tls'): void {
  const module = builtin(name) as unknown as { connect: Dial }
  const original = module.connect
  const traps = new Set<Trap>()
  const restore = patch(module, 'connect', (options, ...rest) => {
    const trap = [...traps].findLast(({ catches }) => catches(options))
    if (!trap) return original(options, ...rest)
    disarm(name, trap)
    const socket = trap.replacement(options, original)
    const onConnect = rest.find((argument) => typeof argument === 'function') as () => void
    return onConnect ? socket.once(name === 'tls' ? 'secureConnect' : 'connect', onConnect) : socket
  })
  armed.set(name, { traps, restore })
}

function disarm(name: 'net' | 'tls', trap: Trap): void {
  const patched = armed.get(name)
  if (!patched?.traps.delete(trap) || patched.traps.size > 0) return
  armed.delete(name)
  patched.restore()
}
