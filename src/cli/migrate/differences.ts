import { changesSince } from './msw-changes.ts'
import { majorOf, type MswVersion } from './msw-version.ts'
import { placesIn, type Place } from './place.ts'
import { follows, type Token } from './tokens.ts'

/** Code that will behave differently under standin. */
interface Difference {
  /** The versions of msw that it concerns. All, if left out. */
  readonly majors?: readonly number[]
  readonly message: string
  isAt(place: Place): boolean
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
    message:
      'In standin, error() refuses the request, where msw 2.13 and later lets it reach the network. Call warning() if it should go on.',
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

/** What differs in standin, and what msw itself has changed since this version. */
export function differencesIn(
  code: readonly Token[],
  version: MswVersion,
): Array<{ start: number; message: string }> {
  const major = majorOf(version) ?? 0
  const relevant = DIFFERENCES.filter(({ majors }) => majors?.includes(major) ?? true)
  const places = placesIn(code)
  const differences = places.flatMap((place) =>
    relevant.filter((it) => it.isAt(place)).map(({ message }) => ({ start: place.start, message })),
  )
  return version ? [...differences, ...changesSince(version, places)] : differences
}
