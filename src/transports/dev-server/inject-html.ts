// Puts scripts at the top of whatever HTML a framework sends, so that the app needs no edit.
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { builtin } from '../node/builtins.ts'
import { toLines } from '../node/raw-headers.ts'
import { wrapMethod } from '../node/wrap-method.ts'
import { bytesOf, dropEarlyLinks } from './hold-html.ts'

/** All that has to come before the first script. The bytes are read as Latin-1. */
const PROLOGUE =
  /^(?:\xef\xbb\xbf|\s|<!--[^]*?-->|<!doctype[^>]*>|<(?:html|head)(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>)*/i

/** What follows the prologue may be one more of its parts, of which only the start has come. */
const UNFINISHED = /^(?:<!--[^]*|<[^>]*|<(?:html|head)\s[^]*|\xef\xbb?)?$/i

/** `tagsFor` is given the nonce that the page's Content Security Policy asks of scripts, if any. */
export function injectIntoHtml(
  outgoing: ServerResponse,
  tagsFor: (nonce: string | undefined) => string,
): void {
  const { Buffer } = builtin('buffer')
  /** The start of the page, while the place for the tags is not yet known. */
  let held: string | undefined
  let hasLooked = false

  function lookAtHead(): void {
    if (hasLooked) return
    hasLooked = true
    const isHtml = /^text\/html/i.test(String(outgoing.getHeader('content-type')))
    if (!isHtml || outgoing.hasHeader('content-encoding')) return
    held = ''
    for (const name of ['content-length', 'etag', 'last-modified']) outgoing.removeHeader(name)
    dropEarlyLinks(outgoing)
  }

  /** Gives what to write in place of a chunk. */
  function pass(chunk: unknown, encoding: unknown, isLast: boolean): Uint8Array {
    const text = (held += bytesOf(chunk, encoding).toString('latin1'))!
    const { length } = PROLOGUE.exec(text)![0]
    if (isLast ? !text : UNFINISHED.test(text.slice(length))) return Buffer.alloc(0)
    held = undefined
    const policy = String(outgoing.getHeader('content-security-policy'))
    const nonce = /(?:script|default)-src[^;]*'nonce-([\w+/=-]+)'/.exec(policy)?.[1]
    return Buffer.from(text.slice(0, length) + tagsFor(nonce) + text.slice(length), 'latin1')
  }

  wrapMethod(outgoing, 'writeHead', (writeHead, status: number, ...rest: unknown[]) => {
    adoptHeaders(outgoing, rest.find((it) => typeof it === 'object') as OutgoingHttpHeaders)
    lookAtHead()
    return writeHead(status, ...rest.filter((it) => typeof it === 'string'))
  })
  for (const name of ['write', 'end']) {
    wrapMethod(outgoing, name, (original, ...args: unknown[]) => {
      lookAtHead()
      if (held === undefined) return original(...args)
      const callback = args.filter((it) => typeof it === 'function')
      return original(pass(args[0], args[1], name === 'end'), ...callback)
    })
  }
}

/** Headers that are given to `writeHead` could be neither read nor removed. */
function adoptHeaders(
  outgoing: ServerResponse,
  given: OutgoingHttpHeaders | unknown[] | null | undefined,
): void {
  const lines = Array.isArray(given)
    ? Array.isArray(given[0])
      ? (given as Array<[string, string]>)
      : toLines(given as string[])
    : Object.entries(given ?? {})
  for (const [name] of lines) outgoing.removeHeader(name)
  for (const [name, value] of lines) outgoing.appendHeader(name, value as string)
}
