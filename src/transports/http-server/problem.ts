import { HttpResponse } from '../../core/http/http-response.ts'
import { builtin } from '../node/builtins.ts'
import { printable } from './printable.ts'

/** The server's own answer: RFC 9457 for a client that asks for JSON, and otherwise text. */
export function problem(status: number, message: string, accept: string | undefined): Response {
  const detail = message.replace(/^\[standin\] /, '')
  const wantsJson = accept?.includes('json')
  const headers = {
    'content-type': wantsJson ? 'application/problem+json' : 'text/plain; charset=utf-8',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  }
  const body = wantsJson
    ? JSON.stringify({ title: builtin('http').STATUS_CODES[status], status, detail })
    : `${detail.split('\n').map(printable).join('\n')}\n`
  return new HttpResponse(body, { status, headers })
}
