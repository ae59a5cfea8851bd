import { checkOptions, invalidOption, ofType } from '../../core/base/option-check.ts'
import type { HandlersModule } from '../../transports/dev-server/dev-mock.ts'
import type { Attachment } from '../../transports/dev-server/dev-server.ts'
import { builtin } from '../../transports/node/builtins.ts'
import { ownFile } from '../../transports/service-worker/worker-file.ts'
import { findHandlersFile } from '../shared/handlers-file.ts'

export interface WithStandinOptions {
  /**
   * A module that exports `handlers`, and optionally `scenarios` and `startOptions`, as a path from
   * the project's folder.
   */
  handlers: string
  /**
   * Adds the panel to each page.
   * @default false
   */
  devtools?: boolean
}

type ConfigFunction<Config> = (
  phase: string,
  context: { defaultConfig: Config },
) => Config | Promise<Config>

/** What is read or set of Next.js's configuration. */
interface NextConfig {
  allowedDevOrigins?: string[]
  experimental?: object
}

interface WatchedModule {
  watchModule(path: string, onChange: () => void): Promise<() => Promise<HandlersModule>>
}

/**
 * Mocks a Next.js app under `next dev`, on the server and in its pages. It changes nothing for
 * `next build` and `next start`. Put it outside any other wrapper of the configuration.
 * @example
 * export default withStandin(nextConfig, { handlers: 'mocks/handlers.ts', devtools: true })
 */
export function withStandin<Config extends object>(
  config: Config | Promise<Config> | ConfigFunction<Config>,
  options: WithStandinOptions,
): (phase: string, context: { defaultConfig: Config }) => Promise<Config> {
  checkOptions('withStandin()', options, {
    handlers: ofType('string'),
    devtools: ofType('boolean'),
  })
  if (!options?.handlers) {
    throw invalidOption(
      `withStandin() needs the path of your handlers. Write: withStandin(nextConfig, { handlers: 'mocks/handlers.ts' })`,
    )
  }
  const root = folderOfConfiguration()
  return async (phase, context) => {
    const own: Config & NextConfig = await (typeof config === 'function'
      ? (config as ConfigFunction<Config>)(phase, context)
      : config)
    if (phase !== 'phase-development-server') return own
    if (servesRequests()) await (started ??= start(options, own, root))
    // With that cache, a hot update shows the answer from before an edit or a change of scenario.
    return { ...own, experimental: { serverComponentsHmrCache: false, ...own.experimental } }
  }
}

/** Next.js restarts its process when the configuration changes, but may read it more than once. */
let started: Promise<void> | undefined

/** Next.js reads the configuration for development in other processes too, such as to send telemetry. */
function servesRequests(): boolean {
  const isNextsOwn = /[\\/]next[\\/]dist[\\/]|[\\/]\.bin[\\/]next$/.test(process.argv[1] ?? '')
  return !isNextsOwn || process.argv[1]!.endsWith('start-server.js')
}

/** Next.js does not tell a configuration where it is, and `next dev <folder>` runs from elsewhere. */
function folderOfConfiguration(): string {
  const frame = /^\s+at (?:async )?(?:[^(]*\()?(.*)[\\/]next\.config\.[\w.]+[?:]/m
  const folder = frame.exec(new Error().stack ?? '')?.[1] ?? process.cwd()
  return folder.startsWith('file:') ? builtin('url').fileURLToPath(folder) : folder
}

async function start(options: WithStandinOptions, config: NextConfig, root: string): Promise<void> {
  const file = findHandlersFile('withStandin()', options.handlers, root)
  const { attachDevServer } = await import('../../transports/dev-server/dev-server.ts')
  const loader = builtin('url').pathToFileURL(ownFile('cli/watched-module.mjs')).href
  const { watchModule } = (await import(
    /* @vite-ignore */ /* webpackIgnore: true */ loader
  )) as WatchedModule
  const attachment: Attachment = attachDevServer({
    file,
    label: options.handlers,
    hasPanel: options.devtools ?? false,
    allowHosts: (config.allowedDevOrigins ?? []).map((name) => name.replace('**', '*')),
    spell: (_, name) => `"${name}" to allowedDevOrigins in next.config`,
    importModule: await watchModule(file, () => void attachment.reload()),
  })
  await attachment.reload()
}
