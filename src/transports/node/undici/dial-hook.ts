import type { Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import { patch } from '../../patch.ts'
import { builtin } from '../builtins.ts'
import type { Destination } from '../socket-disguise.ts'

type Dial = (options: ConnectionOptions, ...rest: unknown[]) => Socket

/**
 * Replaces the `net.connect` or `tls.connect` to `destination` that undici is about to make.
 * The patch lasts for that one call, or until the current task ends, so no other traffic meets it.
 */
export function replaceNextDial(
  destination: Destination,
  replacement: (options: ConnectionOptions, dial: Dial) => Socket,
): void {
  const module = builtin(destination.secure ? 'tls' : 'net') as unknown as { connect: Dial }
  const original = module.connect
  let isArmed = true
  const restore = patch(module, 'connect', (options, ...rest) => {
    if (!isArmed || !isTo(destination, options)) return original(options, ...rest)
    disarm()
    const socket = replacement(options, original)
    const onConnect = rest.find((argument) => typeof argument === 'function')
    if (onConnect)
      socket.once(destination.secure ? 'secureConnect' : 'connect', onConnect as () => void)
    return socket
  })
  armed.push(restore)
  function disarm(): void {
    isArmed = false
    restore()
  }
  void Promise.resolve().then(() => {
    isArmed = false
    // The latest first: each puts back what the one before it had set.
    for (const restoreOne of armed.splice(0).reverse()) restoreOne()
  })
}

const armed: Array<() => void> = []

function isTo({ host, port }: Destination, options: ConnectionOptions): boolean {
  return (
    options?.host?.replace(/^\[|\]$/g, '') === host &&
    Number(options.port) === port &&
    !options.path &&
    !options.socket
  )
}
