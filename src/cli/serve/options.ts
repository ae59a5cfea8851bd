import { HOST_PATTERN } from '../../transports/http-server/access.ts'
import { CliError, type Arguments } from '../command.ts'
import type { Credentials } from './credentials.ts'

export interface ServeOptions {
  /** A path or a URL. Undefined if there is only a proxy. */
  readonly source: string | undefined
  readonly port: number
  readonly host: string | undefined
  readonly proxy: string | undefined
  readonly record: string | undefined
  /** The pages that are answered: origins, `local` and `*`. `off` leaves that to the mocks. */
  readonly cors: readonly string[] | 'off'
  /** More names that the server may be reached under. One may start with `*`. */
  readonly allowHosts: readonly string[]
  readonly seed: string | number | undefined
  readonly stateful: boolean
  readonly security: boolean
  readonly documentedErrors: boolean
  readonly watch: boolean
  /** The files of `--cert` and `--key`. */
  readonly tls: Credentials | undefined
}

const DEFAULT_PORT = '4010'

export function toOptions({ positionals: [source], values, switches }: Arguments): ServeOptions {
  const { port = DEFAULT_PORT, host, proxy, record, cors = 'local', seed, cert, key } = values
  if (source === undefined && !proxy) {
    throw new CliError('Name the file to serve, such as handlers.ts, openapi.yaml or traffic.har.')
  }
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new CliError(`--port takes a number from 0 to 65535, but got "${port}".`)
  }
  if (record && !proxy)
    throw new CliError('--record needs a server to record. Add --proxy <origin>.')
  if (!cert !== !key)
    throw new CliError(`TLS needs both files. Add ${cert ? '--key' : '--cert'} <file>.`)
  return {
    source,
    port: Number(port),
    host: host?.replace(/^\[(.*)\]$/, '$1'),
    proxy: proxy && toOrigin('--proxy', proxy),
    record,
    cors: cors === 'off' ? cors : listOf(cors).map(toPage),
    allowHosts: listOf(values['allow-hosts'] ?? '').map(toHostPattern),
    // So that `--seed 7` gives the data of `{ seed: 7 }`.
    seed: String(Number(seed)) === seed && Number.isFinite(Number(seed)) ? Number(seed) : seed,
    stateful: switches.stateful ?? false,
    security: switches.security ?? false,
    documentedErrors: switches['documented-errors'] ?? false,
    watch: switches.watch ?? true,
    tls: cert && key ? { cert, key } : undefined,
  }
}

function listOf(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || [])
}

function toPage(text: string): string {
  // An extension or a packaged app has a scheme of its own.
  const isVerbatim = /^(\*|local|(?!https?:)[a-z][a-z\d+.-]*:\/\/[^/]+)$/.test(text)
  return isVerbatim ? text : toOrigin('--cors', text)
}

function toHostPattern(text: string): string {
  if (HOST_PATTERN.test(text)) return text.toLowerCase()
  throw new CliError(
    `--allow-hosts takes names with no scheme or port, such as *.example.com, but got "${text}".`,
  )
}

function toOrigin(option: string, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new CliError(`${option} takes an origin that starts with http:// or https://.`)
  }
  if (url.href !== `${url.origin}/`) {
    throw new CliError(`${option} takes an origin, with no path or credentials: ${url.origin}.`)
  }
  return url.origin
}
