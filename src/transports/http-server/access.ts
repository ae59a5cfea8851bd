import { isIP } from 'node:net'
import type { ServeOptions } from '../options.ts'

/** Nobody can register these, so a page with such an address is the developer's own. */
const LOCAL_PAGE = /^(localhost|127(\.\d+){3}|\[::1\])$|\.(localhost|test)$/

/** Names that public DNS does not give out, such as that of a container or a laptop. */
const PRIVATE_NAME = /^[^.]+$|\.(localhost|test|local|internal)$/

/**
 * Any site that is open in a browser can send requests to this port, and so through the proxy.
 * Gives the reason, with the flag that lifts it, if this request may come from such a site.
 */
export function refusalOf(
  url: URL,
  origin: string | undefined,
  options: ServeOptions,
  mockedOrigins: readonly string[],
): string | undefined {
  if (!isKnownHost(url.hostname, options, mockedOrigins)) {
    return `To answer under this name, add --allow-hosts ${url.hostname}`
  }
  if (origin === undefined || isAllowedPage(origin, url, options.cors)) return undefined
  const isNameable = URL.canParse(origin) && new URL(origin).host !== ''
  return `To answer this page, add --cors ${isNameable ? origin : '"*"'}`
}

/** A site can point its own name at this machine, and a browser then applies no CORS. */
function isKnownHost(
  hostname: string,
  { allowHosts, host, proxy }: ServeOptions,
  mockedOrigins: readonly string[],
): boolean {
  const name = hostname.replace(/^\[|[\].]$/g, '')
  const isAllowed = (pattern: string): boolean =>
    pattern.startsWith('*') ? name.endsWith(pattern.slice(1)) : name === pattern
  return (
    isIP(name) !== 0 ||
    PRIVATE_NAME.test(name) ||
    name === host?.toLowerCase() ||
    allowHosts.some(isAllowed) ||
    [...mockedOrigins, proxy].some((origin) => origin && new URL(origin).hostname === name)
  )
}

function isAllowedPage(origin: string, server: URL, cors: ServeOptions['cors']): boolean {
  if (cors === 'off' || cors.includes('*') || cors.includes(origin)) return true
  if (!URL.canParse(origin)) return false
  const { host, hostname } = new URL(origin)
  // On a phone, the app and the mocks are two ports of the developer's machine.
  const isLocal = LOCAL_PAGE.test(hostname) || hostname === server.hostname
  return host === server.host || (isLocal && cors.includes('local'))
}
