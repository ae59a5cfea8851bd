// The little of Vite's plugin interface that is used here. Vite is an optional peer, and its own
// types would tie the published ones to a single version.
import type { IncomingMessage, ServerResponse } from 'node:http'

/** Goes in the `plugins` of a Vite configuration. */
export interface VitePlugin {
  name: string
}

export interface ResolvedConfig {
  readonly command: 'serve' | 'build'
  readonly root: string
  readonly base: string
  /** Empty where there is none. */
  readonly publicDir: string
  readonly logger: { warn(message: string): void }
}

export interface PluginContext {
  readonly environment: { readonly config: { readonly consumer: 'client' | 'server' } }
  resolve(id: string): Promise<{ id: string } | null>
  emitFile(file: { type: 'asset'; fileName: string; source: string }): string
}

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
) => void

export interface HtmlTag {
  tag: string
  attrs: Record<string, string | boolean>
  children?: string
  injectTo: 'head-prepend'
}

export interface PluginHooks extends VitePlugin {
  configResolved(config: ResolvedConfig): void
  configureServer(server: { middlewares: { use(middleware: Middleware): void } }): void
  buildStart(this: PluginContext): Promise<void>
  resolveId(id: string): string | undefined
  load(id: string): string | undefined
  transformIndexHtml: { order: 'pre'; handler(): HtmlTag[] }
}
