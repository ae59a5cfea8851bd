import { builtin } from '../../transports/node/builtins.ts'
import type { DevServer, ResolvedConfig } from './vite-types.ts'

export type RunIn = 'page' | 'server'

export function whereToRun(config: ResolvedConfig, chosen: RunIn | undefined): RunIn {
  if (isBorrowed(config)) return 'page'
  return chosen ?? (rendersOwnHtml(config) ? 'server' : 'page')
}

/** `astro build` starts a dev server with no port to load content, and no mock may end up in that content. */
export function servesABuild({ config, httpServer }: DevServer): boolean {
  return !httpServer && (config.isProduction || config.mode === 'production')
}

/** Says why handlers that were given will not apply, and what to do. Undefined if they will. */
export function obstacleOf(
  config: ResolvedConfig,
  runIn: RunIn,
  includeInBuild: boolean,
): string | undefined {
  if (isBorrowed(config)) return undefined
  if (config.command === 'build') {
    return includeInBuild && (runIn === 'server' || rendersOwnHtml(config))
      ? 'The handlers are not in this build, because "includeInBuild" works only for handlers that run in an index.html. Start them in the app, with setupWorker() from "standin/browser" and setupServer() from "standin/node".'
      : undefined
  }
  if (runIn === 'server') return undefined
  if (rendersOwnHtml(config))
    return `The handlers start only in HTML that goes through Vite's transformIndexHtml, which most frameworks skip. If nothing is mocked, leave out runIn: 'page'.`
  return hasHtml(config.root, 3)
    ? undefined
    : `Nothing is mocked, because ${config.root} has no HTML file in which to start the handlers. If this dev server renders the pages, set runIn: 'server'. If another server does, call setupWorker() from "standin/browser" in the app.`
}

/** Vitest and Storybook load the app's configuration, and bring their own pages and mocks. */
function isBorrowed({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => /^vitest(:|$)|storybook/.test(name))
}

function rendersOwnHtml({ appType, root }: ResolvedConfig): boolean {
  return appType === 'custom' && !builtin('fs').existsSync(builtin('path').join(root, 'index.html'))
}

function hasHtml(folder: string, depth: number): boolean {
  const entries = builtin('fs').readdirSync(folder, { withFileTypes: true })
  return entries.some((entry) =>
    entry.isDirectory()
      ? depth > 0 &&
        !/^(\.|node_modules$)/.test(entry.name) &&
        hasHtml(builtin('path').join(folder, entry.name), depth - 1)
      : entry.name.endsWith('.html'),
  )
}
