import { checkOptions } from '../../core/option-check.ts'
import { standin, workerUrlOf } from '../../integrations/vite/vite-plugin.ts'
import type {
  PluginContext,
  PluginHooks,
  ResolvedConfig,
  VitePlugin,
} from '../../integrations/vite/vite-types.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { readWorkerFile } from '../../transports/service-worker/worker-file.ts'
import { browserModule, serverModule } from './virtual-module.ts'

export interface MswPluginOptions {
  /** `'auto'`, the default, provides `virtual:msw` too. `'worker-only'` provides just the file. */
  mode?: 'auto' | 'worker-only'
}

const ID = 'virtual:msw'
const RESOLVED_ID = `\0${ID}`

type Bundle = Record<string, { moduleIds?: readonly string[] }>
type Context = PluginContext & { readonly environment: { readonly name: string } }

/** msw 3's Vite plugin: it serves the worker, and the app starts `network` from `virtual:msw`. */
export function msw(options: MswPluginOptions = {}): VitePlugin {
  checkOptions('The Vite plugin', options, {
    mode: {
      expected: '"auto" or "worker-only"',
      accepts: (value) => value === 'auto' || value === 'worker-only',
    },
  })
  const workerOnly = { ...(standin({ includeInBuild: true }) as PluginHooks), name: 'msw' }
  if (options.mode === 'worker-only') return workerOnly

  let config: ResolvedConfig

  const plugin = {
    name: 'msw',
    configureServer: workerOnly.configureServer,

    configResolved(resolved: ResolvedConfig): void {
      config = resolved
      workerOnly.configResolved(resolved)
    },

    resolveId: (id: string) => (id === ID ? RESOLVED_ID : undefined),

    load(this: Context, id: string): string | undefined {
      if (id !== RESOLVED_ID) return undefined
      const { name, config: environment } = this.environment
      if (environment.consumer === 'server') return serverModule(name)
      const source = readWorkerFile()
      const asset =
        config.command === 'build'
          ? this.emitFile({ type: 'asset', fileName: WORKER_FILE, source })
          : undefined
      return browserModule(workerUrlOf(config.base, asset))
    },

    // The module is loaded even if its import is behind `import.meta.env.DEV`, and dropped later.
    generateBundle(this: Context, _options: unknown, bundle: Bundle): void {
      const isUsed = Object.values(bundle).some((file) => file.moduleIds?.includes(RESOLVED_ID))
      if (!isUsed) delete bundle[WORKER_FILE]
    },
  }
  return plugin
}
