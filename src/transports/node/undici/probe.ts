import { brokenHook } from '../broken-hook.ts'
import { builtin } from '../builtins.ts'
import { hasOtherSubscribers, WATCHED } from './channels.ts'
import { defaultDispatcher, type Dispatcher } from './default-dispatcher.ts'
import { replaceNextDial } from './dial-hook.ts'

const HOST = 'probe.standin.test'

/** The members that one version of undici or another requires of a response handler. */
const CALLBACKS =
  'Connect Headers Data Complete Error RequestStart ResponseStart ResponseData ResponseEnd ResponseError'

/** What the probe has seen so far, while it runs. */
let seen: { request?: true; dial?: true } | undefined

/** The undici transport tells the probe of its messages, and ignores those that the probe takes. */
export const probe = {
  takesRequest(): boolean {
    if (seen) seen.request = true
    return seen !== undefined
  },
  takesDial(): boolean {
    const running = seen
    if (!running) return false
    replaceNextDial({ host: HOST, port: 80, secure: false }, () => {
      running.dial = true
      return new (builtin('net').Socket)()
    })
    return true
  },
}

/** Starts a request with Node's own undici, and throws unless its dial is caught. There is no I/O. */
export function proveUndiciHooks(): void {
  const { hasSubscribers } = builtin('diagnostics_channel')
  if (!WATCHED.every((name) => hasSubscribers(name))) {
    throw brokenHook('fetch', 'its diagnostics channels take no subscriber')
  }
  // A tracer would record the request. Without this proof, an escape still fails `verify()`.
  const Agent = defaultDispatcher()?.constructor as new (options: object) => Dispatcher
  if (!Agent || hasOtherSubscribers()) return

  // Should the dial get through, its look-up never answers.
  const agent = new Agent({ connect: { timeout: 0, lookup: () => {} } })
  const handler = Object.fromEntries(CALLBACKS.split(' ').map((name) => [`on${name}`, () => {}]))
  const result: NonNullable<typeof seen> = (seen = {})
  try {
    agent.dispatch({ origin: `http://${HOST}`, path: '/', method: 'GET' }, handler)
  } finally {
    seen = undefined
    void agent.destroy()
  }
  if (!result.request) throw brokenHook('fetch', 'undici does not announce its requests')
  if (!result.dial) throw brokenHook('fetch', 'undici opens a connection without announcing it')
}
