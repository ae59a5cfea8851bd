import { checkOptions, ofType } from '../../core/base/option-check.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { readWorkerFile } from '../../transports/service-worker/worker-file.ts'

export interface MockRollupPluginOptions {
  /** The text of a script that each page of the build runs before its own, as to wrap `fetch`. */
  interceptor?: string
}

/** Goes in the `plugins` of a Rollup configuration. */
export interface MockRollupPlugin {
  name: string
}

interface PluginContext {
  emitFile(file: { type: 'asset'; fileName: string; source: string }): string
}

interface OutputFile {
  readonly fileName: string
  source?: string | Uint8Array
}

const INTERCEPTOR_FILE = 'mock-interceptor.js'
/** The first script of a page, unless it is in a comment. */
const FIRST_SCRIPT = /<!--.*?-->|<script[\s>]/gis

/** Puts the worker file at the top of a build, and beside each of its pages. */
export function mockRollupPlugin(options: MockRollupPluginOptions = {}): MockRollupPlugin {
  checkOptions('mockRollupPlugin()', options, { interceptor: ofType('string') })
  const { interceptor } = options

  function handler(this: PluginContext, _: unknown, bundle: Record<string, OutputFile>): void {
    const pages = Object.values(bundle).filter(({ fileName }) => fileName.endsWith('.html'))
    const folders = new Set(['', ...pages.map(({ fileName }) => fileName.replace(/[^/]*$/, ''))])
    const emit = (name: string, source: string): void => {
      for (const folder of folders)
        this.emitFile({ type: 'asset', fileName: folder + name, source })
    }

    emit(WORKER_FILE, readWorkerFile())
    if (!interceptor) return
    // In a file of its own, where no "</script>" in its text can end it.
    emit(INTERCEPTOR_FILE, interceptor)
    for (const page of pages) page.source = withInterceptor(page.source ?? '')
  }

  // After the plugins that write the pages.
  const plugin = { name: 'standin', generateBundle: { order: 'post', handler } }
  return plugin
}

function withInterceptor(source: string | Uint8Array): string {
  const html = typeof source === 'string' ? source : new TextDecoder().decode(source)
  const script = [...html.matchAll(FIRST_SCRIPT)].find(([text]) => !text.startsWith('<!--'))
  if (!script) return html
  const tag = `<script src="${INTERCEPTOR_FILE}"></script>`
  return html.slice(0, script.index) + tag + html.slice(script.index)
}
