// A cookie rather than a header: browsers repeat an added header to wherever a redirect leads.
import type { HeaderLines } from '../node/raw-headers.ts'

/** Tells a server whose request it is serving. Its value is the address of a bridge. */
export const BRIDGE_COOKIE = 'standin-bridge'

const PREFIX = `${BRIDGE_COOKIE}=`

export function bridgeIn(cookies: string | undefined): string | undefined {
  const pair = cookies?.split(/;\s*/).find((it) => it.startsWith(PREFIX))
  return pair?.slice(PREFIX.length)
}

export function withBridge(cookies: string | null | undefined, address: string): string {
  return [cookies, PREFIX + address].filter(Boolean).join('; ')
}

export function withoutBridge(cookies: string): string {
  return cookies
    .split(/;\s*/)
    .filter((pair) => !pair.startsWith(PREFIX))
    .join('; ')
}

export function linesWithoutBridge(lines: HeaderLines): HeaderLines {
  return lines.flatMap(([name, value]): HeaderLines => {
    if (name.toLowerCase() !== 'cookie') return [[name, value]]
    const rest = withoutBridge(value)
    return rest ? [[name, rest]] : []
  })
}
