// Nuxt renders in a worker thread, and Next.js lists a route's static parameters in a child process.
import { dial, parseAddress } from '../bridge/address.ts'
import { HostCall, type Host } from '../bridge/host-call.ts'
import { BridgeHost, requireFlag } from '../bridge/share.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { interceptAhead } from '../node/interception.ts'
import { ownFile } from '../service-worker/worker-file.ts'

/** The id of the dev server's process, a space, and the address of its bridge. */
const VARIABLE = 'STANDIN_DEV_SERVER'

/** Has the framework's workers, from now on, bring their requests to `mock`. Returns how to stop. */
export async function shareWithWorkers(mock: Mock): Promise<() => void> {
  const { env } = process
  const bridge = new BridgeHost(mock)
  const flag = ` ${requireFlag(ownFile('dev-worker-hook.cjs'))}`
  const value = (env[VARIABLE] = `${process.pid} ${await bridge.invite()}`)
  // Last, so that a test's `standin/register` stays in front.
  if (!env.NODE_OPTIONS?.includes(flag)) env.NODE_OPTIONS = (env.NODE_OPTIONS ?? '') + flag
  return () => {
    bridge.close()
    // On a restart, the next server starts before this one stops.
    if (env[VARIABLE] !== value) return
    delete env[VARIABLE]
    env.NODE_OPTIONS = env.NODE_OPTIONS?.replace(flag, '') ?? ''
  }
}

/** Runs in every thread and process that the dev server starts. It leaves all but its workers alone. */
export function joinDevServer(): void {
  const { env, pid, ppid } = process
  const [serverPid, text = ''] = env[VARIABLE]?.split(' ') ?? []
  const isWorker =
    Number(serverPid) === pid || (Number(serverPid) === ppid && 'IS_NEXT_WORKER' in env)
  const address = parseAddress(text, `The variable ${VARIABLE}`)
  if (!isWorker || address instanceof Error) return
  const host: Host = {
    token: address.token,
    name: "the dev server's handlers",
    advice: 'Start the dev server again',
    connect: () => dial(address),
  }
  interceptAhead((request, askOwn) => new HostCall(host, request, { askOwn }).verdict())
}
