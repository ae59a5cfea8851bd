import { CliError } from '../../command.ts'
import { splitAddress } from '../../operations/address.ts'
import type { Route } from '../routes.ts'

/** Which of the handlers are for the server under test, and where it has their paths. */
export interface ApiPlace {
  includes(route: Route): boolean
  toReal(mockedUrl: string): string
}

/** Mocks often cover several APIs. Another one's requests would get a 404 that looks like drift. */
export function placeOfApi(
  routes: readonly Route[],
  real: URL,
  baseUrl: string | undefined,
): ApiPlace {
  const named = [...new Set(routes.flatMap(({ origin }) => origin ?? []))].sort()
  const realPrefix = real.pathname.replace(/\/$/, '')
  const isNamed = named.includes(real.origin)
  if (baseUrl === undefined && named.length > 1 && !isNamed) {
    throw new CliError(
      `The mocks are for several origins: ${named.join(', ')}. Say which one ${real.origin} is, with --base-url.`,
    )
  }
  const base = splitAddress(baseUrl ?? (isNamed ? real.origin : (named[0] ?? '')))
  const isUnder = (path: string, prefix: string): boolean => `${path}/`.startsWith(`${prefix}/`)
  return {
    includes: ({ origin, path }) => (!origin || origin === base.origin) && isUnder(path, base.path),
    toReal(mockedUrl: string): string {
      const { pathname, search } = new URL(mockedUrl)
      const rest = pathname.slice(base.path.length)
      return real.origin + (isUnder(rest, realPrefix) ? '' : realPrefix) + rest + search
    },
  }
}
