import type { IncomingMessage } from 'node:http'
import { isAllowedName, isLoopback, type Access } from '../http-server/access.ts'
import type { Refusal } from '../http-server/site.ts'
import { builtin } from '../node/builtins.ts'
import { isPanelPage, PANEL_SCRIPT_PATH } from './paths.ts'

export interface ControlAccess extends Omit<Access, 'cors'> {
  readonly token: string
}

/** Whether a server with these options can be reached from another machine. */
export function isExposed({ host, allowHosts }: Pick<Access, 'host' | 'allowHosts'>): boolean {
  return !isLoopback(host ?? 'localhost') || allowHosts.length > 0
}

/**
 * Whoever steers the mocks can read every request, credentials included. So this is stricter than
 * the guard of the mocks themselves, and no `cors` setting loosens it.
 */
export function controlRefusalOf(
  url: URL,
  {
    origin,
    authorization,
    'sec-fetch-site': site,
    'sec-fetch-dest': use,
  }: IncomingMessage['headers'],
  access: ControlAccess,
): Refusal | undefined {
  // A page sends no `Origin` when it loads a URL as a script or an image.
  const isForeign =
    (origin ?? url.origin) !== url.origin || site === 'cross-site' || site === 'same-site'
  // A link may lead to the panel from anywhere, since the page that it is on cannot reach into it.
  if (isForeign && !(isPanelPage(url) && use === 'document')) {
    return { status: 403, reason: 'Pages of other origins may not steer the mocks.' }
  }
  const isOwnName = isLoopback(url.hostname)
  if (!isOwnName && !isAllowedName(url.hostname, access)) {
    const fix = access.spell('allowHosts', url.hostname)
    return { status: 403, reason: `To steer the mocks under this name, add ${fix}` }
  }
  // These hold nothing of the mock, and a browser cannot send a token when it loads them.
  if (isPanelPage(url) || url.pathname === PANEL_SCRIPT_PATH) return undefined
  // A tunnel connects from this machine, so there only the name shows that the client is elsewhere.
  const isLocal = isOwnName && isLoopback(access.host ?? 'localhost')
  if (isLocal || isSame(/^Bearer +(.*)$/i.exec(authorization ?? '')?.[1] ?? '', access.token)) {
    return undefined
  }
  return {
    status: 401,
    reason:
      'Off loopback, send the token that was printed at start: "Authorization: Bearer <token>".',
  }
}

/** Takes the same time wherever two texts differ. */
function isSame(given: string, token: string): boolean {
  const { createHash, timingSafeEqual } = builtin('crypto')
  const digest = (text: string): Uint8Array => createHash('sha256').update(text).digest()
  return timingSafeEqual(digest(given), digest(token))
}
