import { StandinError } from '../../core/base/errors.ts'
import { checkOptions, invalidOption, ofType } from '../../core/base/option-check.ts'
import type { Attachment } from '../../transports/dev-server/dev-server.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { ownFile, readWorkerFile } from '../../transports/service-worker/worker-file.ts'
import { sourcePlacesTransform } from '../shared/source-places-transform.ts'
import { gateMiddleware, isGateUrl, newGateUrl } from './app-gate.ts'
import { runInServer } from './run-in-server.ts'
import { GATE_ID, MARK_APP_START, openGate, startModule } from './start-module.ts'
import type {
  HtmlTag,
  PluginContext,
  PluginHooks,
  ResolvedConfig,
  VitePlugin,
} from './vite-types.ts'
import { obstacleOf, servesABuild, whereToRun, type RunIn } from './where-to-run.ts'

export interface StandinPluginOptions {
  /**
   * A module that exports `handlers`, and optionally `scenarios` and `startOptions`, as a path from
   * Vite's root. It is started before the app. Left out, the plugin only provides the worker file.
   */
  handlers?: string
  /**
   * Where the handlers run. With `'server'` they run once, in the dev server, and answer both its
   * requests and those of its pages.
   * @default `'page'` for an app with an `index.html`, and `'server'` where a framework renders the HTML
   */
  runIn?: 'page' | 'server'
  /**
   * Mock in the output of `vite build` too, which otherwise holds nothing of standin.
   * @default false
   */
  includeInBuild?: boolean
  /**
   * Add the panel of `standin/devtools` to the page. It needs `handlers`.
   * @default false
   */
  devtools?: boolean
}

const START_ID = 'virtual:standin/start'
const RESOLVED_START_ID = `\0${START_ID}`
const EMPTY_ID = '\0virtual:standin/empty'

/**
 * Mocks an app in development, with no edit to the app.
 * @example
 * export default { plugins: [standin({ handlers: 'mocks/handlers.ts', devtools: true })] }
 */
export function standin(options: StandinPluginOptions = {}): VitePlugin {
  checkOptions('The Vite plugin', options, {
    handlers: { ...ofType('string'), expected: 'the path of a module, such as "src/mocks.ts"' },
    runIn: { expected: '"page" or "server"', accepts: (it) => it === 'page' || it === 'server' },
    includeInBuild: ofType('boolean'),
    devtools: ofType('boolean'),
  })
  const { handlers, includeInBuild = false, devtools } = options
  if (options.runIn && handlers === undefined) {
    throw invalidOption(
      'The option "runIn" of the Vite plugin needs "handlers", the path of a module.',
    )
  }
  if (devtools && handlers === undefined) {
    throw invalidOption(
      'The option "devtools" of the Vite plugin needs "handlers". If you start the worker yourself, call mountDevtools(worker) from "standin/devtools".',
    )
  }
  // Not imported, so that a bundler for the browser can still resolve this entry.
  const { existsSync } = process.getBuiltinModule('node:fs')
  const path = process.getBuiltinModule('node:path')

  let config: ResolvedConfig
  let runIn: RunIn
  let startCode: string | undefined
  /** Nuxt gives one plugin to two servers. */
  const attachments: Attachment[] = []
  const reload = async (): Promise<void> => attachments.at(-1)?.reload()
  const isOn = (): boolean => config.command === 'serve' || includeInBuild

  function warnOfObstacle(): void {
    const obstacle = handlers !== undefined && obstacleOf(config, runIn, includeInBuild)
    if (obstacle) config.logger.warn(`[standin] ${obstacle}`)
  }

  const startInPage: PluginHooks['transformIndexHtml'] = {
    // Before Vite reads the page, so that it treats these scripts as the page's own.
    order: 'pre',
    handler() {
      if (!isOn() || handlers === undefined || runIn === 'server') return []
      const gate =
        config.command === 'serve'
          ? [toScript(openGate(START_ID, ownFile('index.mjs'))), toGate(newGateUrl(config.base))]
          : []
      return [toScript(`import '${START_ID}'`), ...gate, toScript(MARK_APP_START)]
    },
  }

  const plugin: PluginHooks = {
    name: 'standin',

    configResolved: {
      // Before SvelteKit, which warns of any plugin that has `transformIndexHtml`.
      order: 'pre',
      handler(resolved) {
        config = resolved
        // With no handlers, the plugin only provides the worker to the app's own `setupWorker()`.
        runIn = handlers === undefined ? 'page' : whereToRun(config, options.runIn)
        delete plugin.transformIndexHtml
        // Vite starts this hook in every plugin at once, so SvelteKit has looked by then.
        if (handlers !== undefined && runIn === 'page')
          queueMicrotask(() => (plugin.transformIndexHtml = startInPage))
        if (config.command === 'build') warnOfObstacle()
        const copy = config.publicDir && path.join(config.publicDir, WORKER_FILE)
        if (isOn() || !existsSync(copy)) return
        config.logger.warn(
          `[standin] ${copy} will be copied into this build. Delete it: the plugin provides the worker.`,
        )
      },
    },

    async configureServer(server) {
      const { middlewares } = server
      warnOfObstacle()
      if (runIn === 'server' && !servesABuild(server))
        attachments.push(await runInServer(server, { handlers: handlers!, devtools }))
      middlewares.use(gateMiddleware())
      // Ahead of Vite's own middleware, so that a stale copy in the public folder is never served.
      middlewares.use((request, response, next) => {
        if (request.url?.split('?')[0] !== config.base + WORKER_FILE) return next()
        response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-cache' })
        response.end(readWorkerFile())
      })
    },

    async buildStart() {
      checkViteVersion(this)
      if (runIn === 'server' && config.command === 'serve')
        return isForServer(this, false) ? undefined : reload()
      if (!isOn() || isForServer(this, config.command === 'build' && config.build.ssr)) return
      const asset =
        config.command === 'build'
          ? this.emitFile({ type: 'asset', fileName: WORKER_FILE, source: readWorkerFile() })
          : undefined
      if (handlers === undefined || runIn === 'server') return
      const file = path.isAbsolute(handlers) ? handlers : path.join(config.root, handlers)
      const resolved = await this.resolve(file)
      if (!resolved) {
        throw invalidOption(
          `The Vite plugin found no module at ${file}. Give "handlers" as a path from Vite's root, ${config.root}.`,
        )
      }
      startCode = startModule({
        library: ownFile('browser.mjs'),
        devtools: devtools ? ownFile('devtools.mjs') : undefined,
        handlers: resolved.id,
        handlersUrl: moduleUrlOf(resolved.id, config.root),
        label: handlers,
        workerUrl: workerUrlOf(config.base, asset),
      })
    },

    handleHotUpdate: reload,

    resolveId(id) {
      if (id === START_ID) return RESOLVED_START_ID
      // Vite 5 does not know `vite-ignore`, and would report the gate as a missing file.
      return isGateUrl(id) ? EMPTY_ID : undefined
    },
    load(id) {
      if (id === RESOLVED_START_ID) return startCode
      return id === EMPTY_ID ? '' : undefined
    },
    transform: sourcePlacesTransform(() => config),
    transformIndexHtml: startInPage,
  }
  return plugin
}

/** An older Vite does not tell a plugin its version, but only Vite 5 and later have Rollup 4. */
export function checkViteVersion({ meta }: PluginContext): void {
  if (Number.parseInt(meta.rollupVersion) >= 4) return
  throw new StandinError(
    'ERR_STANDIN_WRONG_RUNTIME',
    'The Vite plugin needs Vite 5 or later. Upgrade Vite, or leave the plugin out: copy the worker with "npx standin init public", and call setupWorker() from "standin/browser".',
  )
}

/** Vite 5 has no environments, and says it with `ssr`. */
export function isForServer({ environment }: PluginContext, ssr: unknown): boolean {
  return environment ? environment.config.consumer === 'server' : Boolean(ssr)
}

/** An expression for the worker's address, which must be on the page's own origin. */
export function workerUrlOf(base: string, asset: string | undefined): string {
  // A relative build can be served from anywhere, so the address is found from the script's.
  if (base.startsWith('.')) return `import.meta.ROLLUP_FILE_URL_${asset}`
  const isOnOtherOrigin = /^(https?:)?\/\//.test(base)
  return JSON.stringify((isOnOtherOrigin ? '/' : base) + WORKER_FILE)
}

function moduleUrlOf(id: string, root: string): string {
  return id.startsWith(`${root}/`) ? id.slice(root.length) : `/@fs/${id.replace(/^\//, '')}`
}

function toGate(src: string): HtmlTag {
  const attrs = { type: 'module', id: GATE_ID, src, 'vite-ignore': true }
  return { tag: 'script', attrs, injectTo: 'head-prepend' }
}

function toScript(children: string): HtmlTag {
  return { tag: 'script', attrs: { type: 'module' }, children, injectTo: 'head-prepend' }
}
