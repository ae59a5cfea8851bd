import { StandinError } from '../../core/base/errors.ts'
import { IS_SHARED, REGISTERED } from '../../core/base/symbols.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Fail, Pass } from '../../core/exchange/network.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { hasBuiltins } from '../node/builtins.ts'
import { interceptAhead } from '../node/interception.ts'
import { destinationOf } from '../node/socket-disguise.ts'
import { dial, isLoopback, parseAddress, type BridgeAddress } from './address.ts'
import { BRIDGE_COOKIE, withBridge } from './cookie.ts'
import { HostCall, type Host } from './host-call.ts'
import { followOwners, type Owner } from './owners.ts'
import { BRIDGE_VARIABLE } from './protocol.ts'

const realm = globalThis as { [REGISTERED]?: true; [IS_SHARED]?: true }

/** For a process that `share()` has had a part in starting. Without a bridge, its requests fail. */
export function registerShared(): void {
  realm[IS_SHARED] = true
  register()
}

/** Sends each request of this process to the test that owns it, if one does. */
export function register(): void {
  if (!hasBuiltins()) {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      '"standin/register" needs Node 20.19 or later. Load it with node --require standin/register.',
    )
  }
  if (realm[REGISTERED]) return
  const given = process.env[BRIDGE_VARIABLE]
  const shared = given ? parseAddress(given, `The variable ${BRIDGE_VARIABLE}`) : undefined
  if (shared instanceof StandinError) throw shared
  realm[REGISTERED] = true
  const currentOwner = followOwners()

  interceptAhead(async (request, askOwn) => {
    const owner = currentOwner()
    const address = owner ? parseAddress(owner.address, `The cookie ${BRIDGE_COOKIE}`) : shared
    if (!address && realm[IS_SHARED]) return failWithoutBridge(request)
    if (!address) return askOwn?.() ?? { type: 'pass', headerEdits: new Map() }
    if (address instanceof StandinError) return { type: 'fail', error: address }
    const isToItself = owner !== undefined && isOnPort(request.url, owner.port)
    try {
      const verdict = await new HostCall(testAt(address), request, { askOwn, isToItself }).verdict()
      return isToItself && verdict.type === 'pass' ? keepOwner(verdict, request, owner) : verdict
    } catch (error) {
      return { type: 'fail', error: error as Error }
    }
  })
}

function testAt(address: BridgeAddress): Host {
  return {
    token: address.token,
    name: "the test's handlers",
    advice: 'Keep the server listening until this process is done',
    connect: () => dial(address),
  }
}

function failWithoutBridge({ method, url }: IncomingRequest): Fail {
  const error = new StandinError(
    'ERR_STANDIN_BRIDGE',
    `${method} ${redactUrl(url)} failed, because this process was started by share() but lacks the variable ${BRIDGE_VARIABLE}. Give it the env that share() returns, and let any task runner in between pass that variable on.`,
  )
  // Printed too, because the app may swallow it and no test is there to be told.
  console.error(error.message)
  return { type: 'fail', error }
}

function isOnPort(url: string, port: number | undefined): boolean {
  const destination = destinationOf(new URL(url))
  return isLoopback(destination.host) && destination.port === port
}

/** A request that the server makes to itself belongs to the same test. No other gets the cookie. */
function keepOwner(pass: Pass, request: IncomingRequest, owner: Owner): Pass {
  const { headerEdits } = pass
  const own = headerEdits.has('cookie') ? headerEdits.get('cookie') : request.header('cookie')
  return {
    ...pass,
    headerEdits: new Map(headerEdits).set('cookie', withBridge(own, owner.address)),
  }
}
