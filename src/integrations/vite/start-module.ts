export interface StartModuleInput {
  /** The file of `standin/browser`. */
  readonly library: string
  /** The file of `standin/devtools`, if the panel is wanted. */
  readonly devtools: string | undefined
  /** The user's module, resolved. */
  readonly handlers: string
  /** The same, as the dev server's URL for it. Vite 5 takes no other form for hot updates. */
  readonly handlersUrl: string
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
export function startModule(input: StartModuleInput): string {
  const { library, devtools, handlers, handlersUrl, label, workerUrl } = input
  const noHandlers = `[standin] The module "${label}" exports no handlers. Write: export const handlers = [http.get(path, resolver)]`
  const tooLate = `[standin] The app started while the module "${label}" was waiting at a top-level await, so its first requests may have gone to the real network. Import the data that the handlers need, or await it inside a resolver.`
  return `
import { setupWorker } from ${JSON.stringify(library)}
${devtools ? `import { mountDevtools } from ${JSON.stringify(devtools)}` : ''}
import * as first from ${JSON.stringify(handlers)}

const worker = setupWorker()

function useHandlers({ handlers, default: fallback, scenarios }) {
  const list = handlers ?? fallback
  if (!Array.isArray(list)) throw new TypeError(${JSON.stringify(noHandlers)})
  if (scenarios) {
    worker.scenarios(scenarios)
    // As the initial handlers, since a scenario lies under what use() adds.
    worker.resetHandlers(...list)
  } else {
    worker.resetHandlers()
    worker.use(...list)
  }
}

const { startOptions = {} } = { ...first }
useHandlers(first)
${devtools ? 'mountDevtools(worker)' : ''}
export const started = worker.start({
  ...startOptions,
  serviceWorker: { url: ${workerUrl}, ...startOptions.serviceWorker },
})
if (${APP_STARTED}) console.warn(${JSON.stringify(tooLate)})

if (import.meta.hot) {
  // What a running worker cannot take back: its options, a scenario's name, its last initial handler.
  const describe = ({ startOptions = {}, scenarios, handlers, default: fallback }) =>
    JSON.stringify([startOptions, scenarios && [Object.keys(scenarios), !(handlers ?? fallback)?.length]], (_, value) =>
      typeof value === 'function' || value instanceof RegExp ? String(value) : value,
    )
  import.meta.hot.accept(${JSON.stringify(handlersUrl)}, (next) => {
    // A module with an error in it arrives as undefined, and the last good handlers stay.
    if (!next) return
    if (describe(next) === describe(first)) useHandlers(next)
    else location.reload()
  })
}
`
}
