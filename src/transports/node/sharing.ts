import { StandinError } from '../../core/base/errors.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { BridgeHost } from '../bridge/host.ts'
import { builtin } from './builtins.ts'

/** Options for `fork()`, `spawn()` or `new Worker()`. */
export interface SharedProcessOptions {
  /** This process's environment, with the bridge's address and `standin/register` added. */
  env: Record<string, string | undefined>
  /** The arguments with which Node loads `standin/register`. */
  execArgv: string[]
}

export interface Sharing {
  share(): Promise<SharedProcessOptions>
  close(): void
}

/** For one spell of listening. The bridge opens when it is first needed. */
export function createSharing(mock: Mock): Sharing {
  let host: BridgeHost | undefined
  let isClosed = false
  return {
    async share(): Promise<SharedProcessOptions> {
      const caller = new (builtin('async_hooks').AsyncResource)('standin')
      const bridge = await import('../bridge/share.ts')
      if (isClosed) throw notListening()
      host ??= new bridge.BridgeHost(mock)
      return bridge.processOptionsFor(await host.invite((answer) => caller.runInAsyncScope(answer)))
    },
    close(): void {
      isClosed = true
      host?.close()
    },
  }
}

export function notListening(): StandinError {
  return new StandinError(
    'ERR_STANDIN_BRIDGE',
    'share() needs a server that is listening. Call listen() first, and close() only afterwards.',
  )
}
