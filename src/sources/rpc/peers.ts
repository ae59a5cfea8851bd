import { messageOf, StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'

export type Engine = typeof import('./rpc-engine.ts')

let engine: Promise<Engine> | undefined

/**
 * Loads all the code that needs the peers. A static import would fail before any code of ours
 * could say what to install.
 */
export function loadEngine(): Promise<Engine> {
  return (engine ??= import('./rpc-engine.ts').catch((cause: unknown) => {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      `standin/rpc needs version 2 of the packages "@connectrpc/connect" and "@bufbuild/protobuf". Run: npm install --save-dev @connectrpc/connect@2 @bufbuild/protobuf@2\nLoading them failed: ${messageOf(cause).split('\n')[0]}`,
      { cause },
    )
  }))
}

/** Spares the first call the wait, and reports a missing peer before any call is made. */
export function preloadEngine(): void {
  if (!engine) loadEngine().catch((error: unknown) => logError('No RPC can be answered.', error))
}
