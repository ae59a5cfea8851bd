import { StandinError } from './errors.ts'
import { VERSION } from './symbols.ts'

/**
 * The state that all copies of standin in a page or process share under `key`. It throws if another
 * version made the state: two versions that each patched the network would take each other's requests.
 */
export function realmState<State extends object>(key: symbol, create: () => State): State {
  const realm = globalThis as unknown as Record<symbol, (State & { version?: string }) | undefined>
  const state = (realm[key] ??= Object.assign(create(), { version: VERSION }))
  if (state.version === VERSION) return state
  throw new StandinError(
    'ERR_STANDIN_ALREADY_LISTENING',
    'Another version of standin is already mocking here. Install one version only: "npm ls standin" shows which packages bring their own.',
  )
}
