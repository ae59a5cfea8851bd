import { randomBytes } from 'node:crypto'
import { redactUrl } from '../../core/http/redaction.ts'
import { isExposed } from '../../transports/control/guard.ts'
import { CONTROL_PATH } from '../../transports/control/paths.ts'
import { printable } from '../../transports/http-server/printable.ts'
import { CliError, type Arguments } from '../command.ts'
import { readCredentials } from './credentials.ts'
import { listen } from './listen.ts'
import { TOKEN_VARIABLE } from './messages.ts'
import { toOptions, type ServeOptions } from './options.ts'
import { countOf, printProblem } from './output.ts'
import { Supervisor } from './supervisor.ts'

const ROUTES_SHOWN = 10

/** Resolves once the mocks are being served, which they are until a signal comes. */
export async function startServer(args: Arguments): Promise<void> {
  const options = toOptions(args)
  // Tried now, so that a wrong file is reported before the port opens.
  if (options.tls) readCredentials(options.tls)
  process.env[TOKEN_VARIABLE] ||= randomBytes(24).toString('base64url')
  const supervisor = new Supervisor(options)
  const exit = async (code: number): Promise<never> => {
    await supervisor.stop()
    process.exit(code)
  }
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => void exit(0))
  }

  try {
    const origin = await listen(options, (socket) => supervisor.accept(socket))
    checkProxy(options, origin)
    const loading = await supervisor.start()
    if (!loading) return
    if (loading.type === 'failed') throw new CliError(loading.problem)
    console.log(greeting(options, origin, loading.routes).map(printable).join('\n'))
  } catch (error) {
    if (!(error instanceof CliError)) throw error
    // Here, and not in `main`: the port is open, and a problem in the mocks may take several lines.
    printProblem(error.message)
    await exit(1)
  }
}

function checkProxy({ proxy }: ServeOptions, origin: string): void {
  const spell = (url: string): string =>
    new URL(url).origin.replace(/(localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1?\])(?=:|$)/, 'here')
  if (proxy && spell(proxy) === spell(origin)) {
    throw new CliError(`--proxy ${proxy} is this server itself. Choose another --port.`)
  }
}

function greeting(options: ServeOptions, origin: string, routes: readonly string[]): string[] {
  const { source, proxy, record } = options
  const what = source ? `${countOf(routes.length, 'handler')} from ${redactUrl(source)}` : 'a proxy'
  const token = isExposed(options) ? process.env[TOKEN_VARIABLE] : undefined
  const hidden = routes.length - ROUTES_SHOWN
  return [
    `Serving ${what} at ${origin}`,
    ...routes.slice(0, ROUTES_SHOWN).map((route) => `  ${route}`),
    ...(hidden > 0 ? [`  and ${hidden} more`] : []),
    ...(proxy
      ? [`Other requests go to ${proxy}${record ? `, and are added to ${record}` : ''}.`]
      : []),
    `Steer it at ${origin}${CONTROL_PATH}${token ? ` with the token ${token}` : ''}`,
    ...(token
      ? [`In a browser, open ${origin}${CONTROL_PATH}#standin-token=${encodeURIComponent(token)}`]
      : []),
  ]
}
