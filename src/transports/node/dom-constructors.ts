import { toBodyInit } from '../../core/responses/body.ts'
import { absoluteUrl } from '../absolute-url.ts'
import { snapshotInit } from '../fetch/init-snapshot.ts'
import { patch } from '../patch.ts'
import { toNativeSignal } from './abort.ts'
import { isNodesOwn } from './builtins.ts'

/**
 * Under jsdom, `Request` and `Response` are Node's while the page, its signals and its blobs are
 * jsdom's. This lets their constructors take what they would in a browser. Returns how to undo it.
 */
export function adaptConstructorsToDom(): () => void {
  if (typeof document === 'undefined' || !isNodesOwn(Request.prototype)) return () => {}
  const restores = [
    adaptArguments('Request', (input: RequestInfo | URL, init?: RequestInit) => [
      typeof input === 'object' && 'clone' in input ? input : absoluteUrl(String(input)),
      init && toNativeInit(snapshotInit(init)),
    ]),
    adaptArguments('Response', (body?: BodyInit | null, init?: ResponseInit) => [
      toBodyInit(body ?? null),
      init,
    ]),
  ]
  return () => restores.forEach((restore) => restore())
}

function toNativeInit(init: RequestInit): RequestInit {
  if (init.signal) init.signal = toNativeSignal(init.signal)
  if (init.body) init.body = toBodyInit(init.body)
  return init
}

/** A proxy, so that `instanceof` and subclasses go on working. */
function adaptArguments<Args extends unknown[]>(
  name: 'Request' | 'Response',
  adapt: (...args: Args) => unknown[],
): () => void {
  const proxy = new Proxy(globalThis[name], {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, adapt(...(args as Args)), newTarget),
  })
  return patch(globalThis, name, proxy)
}
