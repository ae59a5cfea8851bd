// What msw itself changed within a major version. standin behaves as msw 1.3 and 2.15 do, so a
// project on an older release meets these too. Each was found by running the releases around it.
import { isOlder } from './msw-version.ts'
import type { Place } from './place.ts'
import { calleeBefore, follows } from './tokens.ts'

interface Change {
  /** The project's version is at least the first of these, and older than the second. */
  readonly between: readonly [string, string]
  readonly message: string
  isAt(place: Place): boolean
}

const CHANGES: readonly Change[] = [
  {
    between: ['0', '0.36'],
    message: "a handler's type arguments are <RequestBody, Params, ResponseBody>, in that order.",
    isAt: ({ code, at, value }) =>
      value === '(' &&
      code[at - 1]?.value.endsWith('>') === true &&
      calleeBefore(code, at).startsWith('rest.'),
  },
  {
    between: ['0', '0.36'],
    message: 'req.params are decoded already.',
    isAt: ({ value, isInHandler }) => isInHandler && /^decodeURI(Component)?$/.test(value),
  },
  {
    between: ['0', '0.44'],
    message: 'req.body cannot be assigned, and is parsed afresh each time. Keep it in a variable.',
    isAt: ({ code, at, value, isInHandler }) =>
      isInHandler &&
      value === '=' &&
      (follows(code, at, '.', 'body') || follows(code, at - 1, '.', 'body', '.')),
  },
  {
    between: ['0', '1.1'],
    message: "Node's own fetch is intercepted too, so its requests no longer go out unseen.",
    isAt: ({ code, at, value }) => value === '(' && follows(code, at, 'setupServer'),
  },
  {
    between: ['0', '1.1'],
    message: 'a mocked network error rejects whatwg-fetch with "Failed to fetch".',
    isAt: ({ code, at }) => /^['"`/].*Network request failed/i.test(code[at]!.value),
  },
  {
    between: ['0', '2.6.4'],
    message: 'in Node, onUnhandledRequest applies to WebSocket connections too.',
    isAt: ({ code, at, value }) => value === 'WebSocket' && follows(code, at, 'new'),
  },
  {
    between: ['2', '2.2'],
    message: 'HttpResponse.json() and .text() set Content-Length.',
    isAt: ({ text }) => text.toLowerCase() === 'content-length',
  },
  {
    between: ['2', '2.3'],
    message:
      'an error thrown in a resolver gives a 500. To fail the request, return HttpResponse.error().',
    isAt: ({ code, at, value, isInHandler }) =>
      isInHandler &&
      value === 'throw' &&
      !code.slice(at + 1, at + 3).some((token) => token.value.endsWith('Response')),
  },
  {
    between: ['2', '2.4.4'],
    message: "Node's fetch follows a mocked redirect.",
    isAt: ({ code, at, value, isInHandler }) =>
      isInHandler &&
      ((/^30[12378]$/.test(value) && follows(code, at, 'status', ':')) ||
        (value === '(' && calleeBefore(code, at).endsWith('Response.redirect'))),
  },
  {
    between: ['2', '2.4.13'],
    message: "Node's fetch decompresses a mocked body that has a Content-Encoding.",
    isAt: ({ text, isInHandler }) => isInHandler && text.toLowerCase() === 'content-encoding',
  },
  {
    between: ['2', '2.6'],
    message: 'the type of listHandlers() includes WebSocket handlers, which have no info.',
    isAt: ({ code, at, value }) => value === 'listHandlers' && follows(code, at, '.'),
  },
  {
    between: ['2', '2.6.4'],
    message: 'the x-msw-intention header does not let a request through. Use bypass().',
    isAt: ({ text }) => text.toLowerCase() === 'x-msw-intention',
  },
  {
    between: ['2', '2.6.9'],
    message: 'HttpResponse.arrayBuffer() sets Content-Type to application/octet-stream by default.',
    isAt: ({ code, at, value }) =>
      value === 'arrayBuffer' && follows(code, at, 'HttpResponse', '.'),
  },
  {
    between: ['2', '2.6.9'],
    message: 'each member of PathParams may be undefined.',
    isAt: ({ code, at, value }) =>
      value === 'PathParams' &&
      (code[at + 1]?.value === '<' || /^[<:]$/.test(code[at - 1]?.value ?? '')),
  },
]

export function changesSince(
  version: string,
  places: readonly Place[],
): Array<{ start: number; message: string }> {
  return CHANGES.filter(({ between }) => isBetween(version, between)).flatMap((change) =>
    places
      .filter((place) => change.isAt(place))
      .map(({ start }) => ({ start, message: changedSince(version, change.message) })),
  )
}

export function isBetween(version: string, [from, before]: readonly [string, string]): boolean {
  return !isOlder(version, from) && isOlder(version, before)
}

export function changedSince(version: string, change: string): string {
  return `Changed since msw ${version}: ${change}`
}
