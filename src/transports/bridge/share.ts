// Imported only by `share()`, so that a process which never calls it does not load the bridge.
import { StandinError } from '../../core/base/errors.ts'
import { builtin } from '../node/builtins.ts'
import type { SharedProcessOptions } from '../node/sharing.ts'
import { BRIDGE_VARIABLE } from './protocol.ts'

export { BridgeHost } from './host.ts'

export function processOptionsFor(address: string): SharedProcessOptions {
  const hook = hookPath()
  const flag = requireFlag(hook)
  const { NODE_OPTIONS: inherited = '' } = process.env
  // In the environment too, so that it reaches a script behind `npm run`, and that one's children.
  const NODE_OPTIONS = inherited.includes(flag) ? inherited : `${flag} ${inherited}`.trim()
  return {
    env: { ...process.env, NODE_OPTIONS, [BRIDGE_VARIABLE]: address },
    execArgv: ['--require', hook],
  }
}

/** As `NODE_OPTIONS` takes it. */
export function requireFlag(path: string): string {
  return `--require "${path.replace(/["\\]/g, '\\$&')}"`
}

/** By its path, because the child's folder may have no standin, or have it under msw's name. */
function hookPath(): string {
  // This code is built into `dist/esm` and `dist/cjs`, and the hook into `dist`.
  const path = builtin('path').join(import.meta.dirname ?? '', '..', 'register-shared.cjs')
  if (builtin('fs').existsSync(path)) return path
  throw new StandinError(
    'ERR_STANDIN_BRIDGE',
    'share() cannot find the file of "standin/register", because standin has been bundled. Mark it as external.',
  )
}
