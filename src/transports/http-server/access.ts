import { canParseUrl } from '../../core/http/url.ts'
import { builtin } from '../node/builtins.ts'

/** Who may call a port. */
export interface Access {
  /** The address that it listens on. */
  readonly host: string | undefined
  /** The pages that are answered: origins, `local` and `*`. `off` leaves that to the mocks. */
  readonly cors: readonly string[] | 'off'
  /** More names that the server may be reached under. One may start with `*`. */
  readonly allowHosts: readonly string[]
  /** How the user would give an option a value. It completes "add …". */
  spell(option: 'cors' | 'allowHosts', value: string): string
}

export const HOST_PATTERN: RegExp = /^(\*|(\*\.)?[\w-]+(\.[\w-]+)*)$/

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1|\[::1\])$|\.localhost$/i

/** Names that public DNS does not give out, such as that of a container or a laptop. */
const PRIVATE_NAME = /^[^.]+$|\.(localhost|test|local|internal)$/

/**
 * Any site that is open in a browser can send requests to this port, and so through the proxy.
 * Gives the reason, with the option that lifts it, if this request may come from such a site.
 */
export function refusalOf(
  url: URL,
  origin: string | undefined,
  access: Access,
  knownOrigins: readonly string[],
): string | undefined {
  // A site can point its own name at this machine, and a browser then applies no CORS.
  const name = url.hostname.replace(/\.$/, '')
  const isKnown =
    isAllowedName(name, access) ||
    PRIVATE_NAME.test(name) ||
    knownOrigins.some((known) => new URL(known).hostname === name)
  if (!isKnown) return `To answer under this name, add ${access.spell('allowHosts', url.hostname)}`
  if (origin === undefined || isAllowedPage(origin, url, access.cors)) return undefined
  const isNameable = canParseUrl(origin) && new URL(origin).host !== ''
  return `To answer this page, add ${access.spell('cors', isNameable ? origin : '*')}`
}

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host)
}

/** Whether a host is an IP address, or a name that the user gave. */
export function isAllowedName(
  hostname: string,
  { allowHosts, host }: Pick<Access, 'allowHosts' | 'host'>,
): boolean {
  const name = hostname.replace(/^\[|[\].]$/g, '')
  const matches = (pattern: string): boolean =>
    pattern.startsWith('*') ? name.endsWith(pattern.slice(1)) : name === pattern
  return builtin('net').isIP(name) !== 0 || name === host?.toLowerCase() || allowHosts.some(matches)
}

function isAllowedPage(origin: string, server: URL, cors: Access['cors']): boolean {
  if (cors === 'off' || cors.includes('*') || cors.includes(origin)) return true
  if (!canParseUrl(origin)) return false
  const { host, hostname } = new URL(origin)
  // Nobody can register a name under .test. On a phone, the app and the mocks are two ports of one machine.
  const isLocal = isLoopback(hostname) || hostname.endsWith('.test') || hostname === server.hostname
  return host === server.host || (isLocal && cors.includes('local'))
}
