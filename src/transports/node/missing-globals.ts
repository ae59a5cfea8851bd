import { nodeGlobals } from '../../core/base/platform.ts'
import { patch } from '../patch.ts'

const WEB_GLOBALS = [
  'fetch',
  'Request',
  'Response',
  'Headers',
  'ReadableStream',
  'WritableStream',
  'TransformStream',
  'TextEncoder',
  'TextDecoder',
  'TextEncoderStream',
  'TextDecoderStream',
  'CompressionStream',
  'DecompressionStream',
] as const

/** Lends Node's own classes to a sandbox that lacks them, as Jest's jsdom environment does. */
export function lendMissingGlobals(): () => void {
  const node = nodeGlobals()!
  const restores = WEB_GLOBALS.filter((name) => !(name in globalThis)).map((name) =>
    patch(globalThis, name, node[name]),
  )
  return () => restores.forEach((restore) => restore())
}
