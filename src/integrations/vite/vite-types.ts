// The little of Vite's plugin interface that is used here. Vite's own types would tie
// the published ones to a single version.
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Server } from 'node:net'
import type { TransformHook } from '../shared/source-places-transform.ts'

/** Goes in the `plugins` of a Vite configuration. */
export interface VitePlugin {
  /** What Vite's messages call the plugin. */
  name: string
}

export interface ResolvedConfig {
  readonly command: 'serve' | 'build'
  readonly root: string
  readonly mode: string
  readonly isProduction: boolean
  readonly appType: 'spa' | 'mpa' | 'custom'
  readonly plugins: ReadonlyArray<{ readonly name: string }>
  readonly server: { readonly allowedHosts?: readonly string[] | true }
  readonly base: string
  /** Empty where there is none. */
  readonly publicDir: string
  readonly build: { readonly ssr: boolean | string }
  readonly logger: { warn(message: string): void }
}

export interface PluginContext {
  readonly meta: { readonly rollupVersion: string }
  /** Since Vite 6. */
  readonly environment?: {
    readonly name: string
    readonly config: { readonly consumer: 'client' | 'server' }
  }
  resolve(id: string): Promise<{ id: string } | null>
  emitFile(file: { type: 'asset'; fileName: string; source: string }): string
}

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
) => void

export interface DevServer {
  readonly config: ResolvedConfig
  readonly middlewares: { use(middleware: Middleware): void }
  /** Null where Vite is middleware in a framework's own server. */
  readonly httpServer: Server | null
  readonly watcher: EventEmitter & { add(path: string): void }
  readonly moduleGraph: { onFileChange(path: string): void }
  ssrLoadModule(path: string): Promise<unknown>
}

export interface HtmlTag {
  tag: string
  attrs: Record<string, string | boolean>
  children?: string
  injectTo: 'head-prepend'
}

export interface PluginHooks extends VitePlugin {
  configResolved: { order: 'pre'; handler(config: ResolvedConfig): void }
  configureServer(server: DevServer): Promise<void>
  handleHotUpdate(): Promise<void>
  buildStart(this: PluginContext): Promise<void>
  resolveId(id: string): string | undefined
  load(id: string): string | undefined
  transform: TransformHook
  transformIndexHtml?: { order: 'pre'; handler(): HtmlTag[] }
}
