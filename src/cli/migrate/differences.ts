import type { Major } from './msw-version.ts'
import { calleeBefore, follows, stringOf, type Token } from './tokens.ts'

/** Code that will behave differently under standin. */
interface Difference {
  /** The versions of msw that it concerns. All, if left out. */
  readonly majors?: readonly number[]
  readonly message: string
  isAt(place: Place): boolean
}

interface Place {
  readonly code: readonly Token[]
  readonly at: number
  readonly value: string
  /** Empty unless the token is a string. */
  readonly text: string
  /** Whether it is among the arguments of `rest.get()`, `http.get()` or the like. */
  readonly isInHandler: boolean
}

const DIFFERENCES: readonly Difference[] = [
  {
    message: 'standin words its messages differently, and starts them with "[standin]".',
    isAt: ({ code, at }) =>
      /Literal|Template/.test(code[at]!.type) && /\[MSW\\?\]/.test(code[at]!.value),
  },
  {
    message: "standin has its own interception, and ignores msw's interceptors and cookie store.",
    isAt: ({ text }) => /^@mswjs\/(interceptors|cookies)|^__msw-cookie-store__$/.test(text),
  },
  {
    majors: [1],
    message: 'The x-msw-bypass header means nothing to standin. Use ctx.fetch().',
    isAt: ({ text }) => text.toLowerCase() === 'x-msw-bypass',
  },
  {
    majors: [1],
    message:
      'An error thrown in a resolver gives a 500. To fail the request, use res.networkError().',
    isAt: ({ value, isInHandler }) => isInHandler && value === 'throw',
  },
  {
    majors: [1],
    message: 'fetch and XHR follow a mocked redirect, in Node too.',
    isAt: ({ code, at, value }) =>
      /^30[12378]$/.test(value) &&
      ['ctx', 'context'].some((it) => follows(code, at, it, '.', 'status', '(')),
  },
  {
    majors: [1],
    message: 'headers.raw() gives names in lower case.',
    isAt: ({ code, at, value, isInHandler }) =>
      isInHandler && value === 'raw' && follows(code, at, 'headers', '.'),
  },
  {
    majors: [1],
    message: 'res.networkError() does not cause an unhandledException event.',
    isAt: ({ code, at, text }) =>
      text === 'unhandledException' && follows(code, at, 'events', '.', 'on', '('),
  },
  {
    majors: [2, 3],
    message: 'This refuses the request. Since 2.13, msw only prints an error and lets it through.',
    isAt: ({ code, at, value }) =>
      value === '(' && ['print', 'defaults'].some((it) => follows(code, at, it, '.', 'error')),
  },
  {
    majors: [3],
    message: 'msw 3 ignores onUnhandledRequest, and standin obeys it.',
    isAt: ({ value }) => value === 'onUnhandledRequest',
  },
  {
    majors: [3],
    message: 'A mocked network error rejects fetch with "Failed to fetch", as in msw 2.',
    isAt: ({ code, at }) => /^['"`/]\^?fetch failed/.test(code[at]!.value),
  },
  {
    majors: [3],
    message: 'A parameter that ends in + or * is an array of segments, as in msw 2.',
    isAt: ({ code, at, isInHandler }) =>
      isInHandler && /String|Template/.test(code[at]!.type) && /\/:\w+[+*]/.test(code[at]!.value),
  },
  {
    majors: [3],
    message:
      'Later requests get a mocked cookie back, in Node too. listen({ cookies: false }) stops that.',
    isAt: ({ text, isInHandler }) => isInHandler && text.toLowerCase() === 'set-cookie',
  },
]

/** `code` has no comments. */
export function differencesIn(
  code: readonly Token[],
  major: Major,
): Array<{ start: number; message: string }> {
  const relevant = DIFFERENCES.filter(({ majors }) => majors?.includes(major ?? 0) ?? true)
  let depth = 0
  return code.flatMap((token, at) => {
    const { type, value, start } = token
    if (type === 'Punctuator' && value === '(' && (depth > 0 || opensHandler(code, at))) depth++
    if (type === 'Punctuator' && value === ')' && depth > 0) depth--
    const place = { code, at, value, text: stringOf(token) ?? '', isInHandler: depth > 0 }
    return relevant.filter((it) => it.isAt(place)).map(({ message }) => ({ start, message }))
  })
}

function opensHandler(code: readonly Token[], bracket: number): boolean {
  return /^(rest|http|graphql)\.(all|head|get|post|put|delete|patch|options|query|mutation|operation)$/.test(
    calleeBefore(code, bracket),
  )
}
