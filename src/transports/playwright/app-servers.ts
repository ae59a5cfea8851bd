import type { BrowserContext } from '@playwright/test'
import type { Mock } from '../../core/dispatch/mock.ts'
import { splitUrl } from '../../core/http/url.ts'
import { allowingOrigin } from '../app-under-test.ts'
import { isLoopback } from '../bridge/address.ts'
import { BRIDGE_COOKIE, bridgeIn } from '../bridge/cookie.ts'
import { BridgeHost } from '../bridge/host.ts'
import { HOOK_PROBE } from '../bridge/protocol.ts'
import { builtin } from '../node/builtins.ts'
import { unhooked } from '../node/http1/client-request-hook.ts'
import { destinationOf } from '../node/socket-disguise.ts'

/** Makes the servers that run under `standin/register` bring a context's requests to its mock. */
export class AppServers {
  readonly #mock: Mock
  readonly #context: BrowserContext
  readonly #probes = new Map<string, Promise<boolean | undefined>>()
  readonly #joined = new Set<string>()
  readonly #aborter = new AbortController()
  #host: BridgeHost | undefined
  #address: Promise<string> | undefined

  constructor(mock: Mock, context: BrowserContext) {
    this.#mock = mock
    this.#context = context
  }

  has(url: string): boolean {
    return this.#joined.has(splitUrl(url).origin.replace(/^ws/, 'http'))
  }

  /** Only a server on loopback that says it has the hook is ever given the cookie. */
  async join(url: string, cookies?: string): Promise<void> {
    const { origin, hostname } = new URL(url)
    if (!isLoopback(hostname)) return
    if (!this.#probes.has(origin)) this.#probes.set(origin, hasHook(origin, this.#aborter.signal))
    const isHooked = await this.#probes.get(origin)
    if (isHooked === undefined) this.#probes.delete(origin)
    if (!isHooked || this.#aborter.signal.aborted) return

    this.#host ??= new BridgeHost({
      ...this.#mock,
      scope: () => this.#mock.scope(),
      amend: allowingOrigin,
    })
    const value = await (this.#address ??= this.#host.invite())
    // A test may have cleared the cookies, or loaded another test's.
    if (bridgeIn(cookies) !== value) {
      await this.#context.addCookies([{ name: BRIDGE_COOKIE, value, url: origin, httpOnly: true }])
    }
    this.#joined.add(origin)
  }

  /** What the servers still ask fails. */
  close(): void {
    this.#aborter.abort()
    this.#host?.close()
  }

  async removeCookie(): Promise<void> {
    if (this.#host) await this.#context.clearCookies({ name: BRIDGE_COOKIE })
  }
}

/** Undefined if the server is not up. There is no time limit, since a busy one must not be missed. */
function hasHook(origin: string, signal: AbortSignal): Promise<boolean | undefined> {
  const { host, port, secure } = destinationOf(new URL(origin))
  const options = {
    // Browsers resolve these names themselves, and the system may not.
    host: host.endsWith('.localhost') ? 'localhost' : host,
    port,
    method: 'OPTIONS',
    headers: { expect: HOOK_PROBE },
    agent: false,
    rejectUnauthorized: false,
    signal,
  }
  return new Promise((resolve) => {
    unhooked(() => builtin(secure ? 'https' : 'http').request(options))
      .on('response', (response) => resolve(HOOK_PROBE in response.destroy().headers))
      .on('error', () => resolve(undefined))
      .end()
  })
}
