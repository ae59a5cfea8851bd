// A browser scans ahead of the scripts that block a page, and loads the images and styles that it finds.
// Those from other origins would miss the worker, so the browser is not shown them until that is ready.
import type { ServerResponse } from 'node:http'
import { builtin } from '../node/builtins.ts'
import { wrapMethod } from '../node/wrap-method.ts'

const EARLY_LOAD = /<(?:img|source|video|link|script)\s[^<>]*\/\/[^<>]*>/i

/** Gives a function that has the response stop at its first tag for another origin, until a promise resolves. */
export function holdEarlyLoads(outgoing: ServerResponse): (until: Promise<void>) => void {
  const write = outgoing.write.bind(outgoing)
  let isWatching = false
  /** The calls that wait, once such a tag has come. */
  let waiting: Array<() => void> | undefined
  /** The start of a tag that the last chunk left open. */
  let openTag = ''

  /** How many of a chunk's bytes may be sent at once, or undefined for all. */
  function findEarlyLoad(bytes: Buffer): number | undefined {
    const text = openTag + bytes.toString('latin1')
    const found = EARLY_LOAD.exec(text)
    if (found) return Math.max(found.index - openTag.length, 0)
    const lastTag = text.slice(Math.max(text.lastIndexOf('<'), 0))
    openTag = /^<[^>]*$/.test(lastTag) ? lastTag : ''
    return undefined
  }

  for (const name of ['write', 'end']) {
    wrapMethod(outgoing, name, (original, ...args: unknown[]) => {
      if (!waiting) {
        if (!isWatching) return original(...args)
        const bytes = bytesOf(args[0], args[1])
        const at = findEarlyLoad(bytes)
        if (at === undefined) return original(...args)
        write(bytes.subarray(0, at))
        args = [bytes.subarray(at), ...args.filter((it) => typeof it === 'function')]
        waiting = []
      }
      waiting.push(() => original(...args))
      return name === 'end' ? outgoing : true
    })
  }

  return (until) => {
    isWatching = true
    void until.then(() => {
      const calls = waiting ?? []
      isWatching = false
      waiting = undefined
      for (const call of calls) call()
    })
  }
}

/** Takes out of a `Link` header what a browser would load from another origin at once. */
export function dropEarlyLinks(outgoing: ServerResponse): void {
  const links = String(outgoing.getHeader('link')).split(/,\s*(?=<)/)
  const kept = links.filter((link) => !/^<(https?:)?\/\/[^>]*>.*preload/i.test(link))
  if (kept.length === links.length) return
  if (kept.length === 0) outgoing.removeHeader('link')
  else outgoing.setHeader('link', kept.join(', '))
}

/** A copy of what was given to `write` or `end`. */
export function bytesOf(chunk: unknown, encoding: unknown): Buffer {
  const { Buffer } = builtin('buffer')
  return typeof chunk === 'string'
    ? Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8')
    : Buffer.from(ArrayBuffer.isView(chunk) ? (chunk as Uint8Array) : [])
}
