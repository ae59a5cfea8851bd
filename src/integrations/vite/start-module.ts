export interface StartModuleInput {
  /** The file of `standin/browser`. */
  readonly library: string
  /** The user's module, resolved. */
  readonly handlers: string
  /** The same, as the user wrote it. */
  readonly label: string
  /** An expression for the worker file's address. */
  readonly workerUrl: string
}

const APP_STARTED = `globalThis[Symbol.for('standin.app-started')]`

/** Runs between the start module and the app, unless the start module is still waiting. */
export const MARK_APP_START: string = `${APP_STARTED} = true`

export const GATE_ID = 'standin-gate'

/**
 * Lets the app run once the start module has succeeded or failed, which it reports itself.
 * `library` is the file of `standin`.
 */
export function openGate(startId: string, library: string): string {
  return `
import { bypass } from ${JSON.stringify(library)}
const { src } = document.getElementById('${GATE_ID}')
const open = () => fetch(bypass(src, { method: 'POST' }))
import('${startId}').then(({ started }) => started).then(open, open)
`
}

/**
 * The module that starts the worker in the page. It has no top-level await of its own: in a build,
 * where nothing keeps the app back, that would run the app after `DOMContentLoaded`.
 */
export function startModule({ library, handlers, label, workerUrl }: StartModuleInput): string {
  const noHandlers = `[standin] The module "${label}" exports no handlers. Write: export const handlers = [http.get(path, resolver)]`
  const tooLate = `[standin] The app started while the module "${label}" was waiting at a top-level await, so its first requests may have gone to the real network. Import the data that the handlers need, or await it inside a resolver.`
  return `
import { setupWorker } from ${JSON.stringify(library)}
import * as first from ${JSON.stringify(handlers)}

const worker = setupWorker()

function useHandlers({ handlers, default: fallback }) {
  const list = handlers ?? fallback
  if (!Array.isArray(list)) throw new TypeError(${JSON.stringify(noHandlers)})
  worker.resetHandlers()
  worker.use(...list)
}

const { startOptions = {} } = { ...first }
useHandlers(first)
export const started = worker.start({
  ...startOptions,
  serviceWorker: { url: ${workerUrl}, ...startOptions.serviceWorker },
})
if (${APP_STARTED}) console.warn(${JSON.stringify(tooLate)})

if (import.meta.hot) {
  const describe = (options = {}) =>
    JSON.stringify(options, (_, value) =>
      typeof value === 'function' || value instanceof RegExp ? String(value) : value,
    )
  import.meta.hot.accept(${JSON.stringify(handlers)}, (next) => {
    // A module with an error in it arrives as undefined, and the last good handlers stay.
    if (!next) return
    if (describe(next.startOptions) === describe(startOptions)) useHandlers(next)
    else location.reload()
  })
}
`
}
