import type { Mock } from '../../../core/dispatch/mock.ts'
import type { Site } from '../../../transports/http-server/site.ts'
import type { ServeOptions } from '../options.ts'
import { detours } from './bypasses.ts'
import { LogLine } from './log-line.ts'

const FLAGS = { cors: '--cors', allowHosts: '--allow-hosts' }

/** The port as the command's flags describe it. */
export async function siteOf(mock: Mock, options: ServeOptions): Promise<Site> {
  const { host, cors, allowHosts, proxy, record: file } = options
  const record = file ? (await import('./recording.ts')).recordTo(file) : undefined
  return {
    mock,
    access: {
      host,
      cors,
      allowHosts,
      spell: (option, value) => `${FLAGS[option]} ${value === '*' ? '"*"' : value}`,
    },
    proxy: proxy ? { origin: proxy, record } : undefined,
    noProxyAdvice: 'Nothing leaves this server unless it is started with --proxy <origin>.',
    startLog: (method, url) => new LogLine(method, url),
    aroundHandlers: (detour, work) => detours.run(detour, work),
  }
}
