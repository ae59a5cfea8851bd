import { pageUrl } from '../../core/base/platform.ts'
import { toBodyInit } from '../../core/http/body.ts'
import { canParseUrl } from '../../core/http/url.ts'
import { absoluteUrl } from '../absolute-url.ts'
import type { FetchArguments } from '../fetch/fetch-call.ts'
import { isRequest } from '../fetch/is-request.ts'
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
      isRequest(input) ? input : absoluteUrl(String(input)),
      init && toNativeInit(init),
    ]),
    adaptArguments('Response', (body?: BodyInit | null, init?: ResponseInit) => [
      toBodyInit(body ?? null),
      init,
    ]),
  ]
  return () => restores.forEach((restore) => restore())
}

/** The arguments of `fetch`, as Node's takes them. They are the caller's own where it can. */
export function toNativeArguments(args: FetchArguments): FetchArguments {
  const [input, init] = args
  const text = isRequest(input) ? undefined : String(input)
  const isRelative = text !== undefined && pageUrl() !== undefined && !canParseUrl(text)
  const url = isRelative && canParseUrl(text, pageUrl()) ? absoluteUrl(text) : input
  const native = init && toNativeInit(init)
  return url === input && native === init ? args : [url, native]
}

function toNativeInit(init: RequestInit): RequestInit {
  const signal = init.signal && toNativeSignal(init.signal)
  const body = init.body && toBodyInit(init.body)
  if (signal === init.signal && body === init.body) return init
  const copy: Record<string, unknown> = {}
  // Inherited members count, so that a `Request` works as options.
  for (const name in init) copy[name] = init[name as keyof RequestInit]
  return { ...copy, signal, body }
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
