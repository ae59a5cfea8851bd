import { checkOptions } from '../../core/base/option-check.ts'
import {
  checkViteVersion,
  isForServer,
  standin,
  workerUrlOf,
} from '../../integrations/vite/vite-plugin.ts'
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

/** msw 3's Vite plugin: it serves the worker, and the app starts `network` from `virtual:msw`. */
export function msw(options: MswPluginOptions = {}): VitePlugin {
  checkOptions('The Vite plugin', options, {
    mode: {
      expected: '"auto" or "worker-only"',
      accepts: (value) => value === 'auto' || value === 'worker-only',
    },
  })
  const workerOnly = Object.assign(standin({ includeInBuild: true }) as PluginHooks, {
    name: 'msw',
  })
  if (options.mode === 'worker-only') return workerOnly

  let config: ResolvedConfig

  const plugin = {
    name: 'msw',
    configureServer: workerOnly.configureServer,
    transform: workerOnly.transform,

    configResolved(resolved: ResolvedConfig): void {
      config = resolved
      workerOnly.configResolved.handler(resolved)
    },

    buildStart(this: PluginContext): void {
      checkViteVersion(this)
    },

    resolveId: (id: string) => (id === ID ? RESOLVED_ID : undefined),

    load(this: PluginContext, id: string, loading?: { ssr?: boolean }): string | undefined {
      if (id !== RESOLVED_ID) return undefined
      if (isForServer(this, loading?.ssr)) return serverModule(this.environment?.name ?? 'ssr')
      const source = readWorkerFile()
      const asset =
        config.command === 'build'
          ? this.emitFile({ type: 'asset', fileName: WORKER_FILE, source })
          : undefined
      return browserModule(workerUrlOf(config.base, asset))
    },

    // The module is loaded even if its import is behind `import.meta.env.DEV`, and dropped later.
    generateBundle(this: PluginContext, _options: unknown, bundle: Bundle): void {
      const isUsed = Object.values(bundle).some((file) => file.moduleIds?.includes(RESOLVED_ID))
      if (!isUsed) delete bundle[WORKER_FILE]
    },
  }
  return plugin
}
