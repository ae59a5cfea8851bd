import { messageOf, StandinError } from '../../../core/base/errors.ts'
import { warn } from '../../../core/base/log.ts'
import { PROTOCOL } from '../protocol.ts'
import { command, until } from './waiting.ts'

export interface WorkerLocation {
  /** Absolute. */
  readonly url: string
  readonly options?: RegistrationOptions | undefined
  readonly findWorker?: ((scriptUrl: string, mockServiceWorkerUrl: string) => boolean) | undefined
}

export interface ActiveWorker {
  readonly registration: ServiceWorkerRegistration
  readonly worker: ServiceWorker
  /** This page's. */
  readonly clientId: string
}

const COPY_IT = 'Run "npx standin init <public directory>"'

/**
 * Registers the worker and waits until it is active. A `StandinError` means that the project has
 * the wrong file; any other error, that this browser or page cannot have a worker.
 */
export async function activateWorker(
  place: WorkerLocation,
  realFetch: typeof fetch,
): Promise<ActiveWorker> {
  const explain = async (cause: unknown): Promise<never> => {
    throw (await diagnose(place.url, cause, realFetch)) ?? cause
  }
  const registration = (await chosenRegistration(place)) ?? (await register(place).catch(explain))
  if (registration.scope !== (await navigator.serviceWorker.getRegistration())?.scope) {
    throw new Error(
      `the worker's scope, ${registration.scope}, does not control this page. Serve the file from the page's directory or one above it`,
    )
  }

  // An update may have to wait for other tabs, so the active worker is used if it will do.
  const { active } = registration
  const first = active?.scriptURL === place.url ? active : newestOf(registration)
  return greet(registration, first).catch(async (error: unknown) => {
    // The browser may be running a stored copy of a file that has since been replaced.
    if (newestOf(registration) === first) await registration.update().catch(explain)
    if (newestOf(registration) === first) throw error
    return greet(registration, newestOf(registration))
  })
}

/** The page's registration, if `findWorker` takes it. Throws if it refuses ours too. */
async function chosenRegistration({
  url,
  findWorker,
}: WorkerLocation): Promise<ServiceWorkerRegistration | undefined> {
  if (!findWorker) return undefined
  const existing = await navigator.serviceWorker.getRegistration()
  const existingUrl = existing && newestOf(existing)?.scriptURL
  if (existingUrl && findWorker(existingUrl, url)) return existing
  if (findWorker(url, url)) return undefined
  throw workerError(
    url,
    'is refused by findWorker, and so is any worker that this page has. Make it return true for the one that mocks.',
  )
}

async function register({ url, options }: WorkerLocation): Promise<ServiceWorkerRegistration> {
  const existing = await navigator.serviceWorker.getRegistration()
  const existingUrl = existing && newestOf(existing)?.scriptURL
  const registration = await navigator.serviceWorker.register(url, options)
  // Playwright's `serviceWorkers: 'block'` resolves with nothing.
  if (!registration) throw new Error('Service Workers are blocked')
  if (existingUrl && existingUrl !== url && existing.scope === registration.scope) {
    warn(
      `${url} has replaced the Service Worker ${existingUrl}. To keep both, load standin's from yours with importScripts(), and pass yours as serviceWorker.url.`,
    )
  }
  return registration
}

function newestOf(registration: ServiceWorkerRegistration): ServiceWorker | null {
  return registration.installing ?? registration.waiting ?? registration.active
}

async function greet(
  registration: ServiceWorkerRegistration,
  worker: ServiceWorker | null,
): Promise<ActiveWorker> {
  if (!worker) throw new Error('the worker was removed while it started')
  const greeting = await Promise.race([command(worker, { standin: 'hello' }), isFromMsw(worker)])
  const refuse = (problem: string, more = ''): StandinError =>
    workerError(worker.scriptURL, `${problem}. ${COPY_IT} to replace it${more}.`)

  if (greeting === true) throw refuse("is msw's")
  if (!greeting && worker.state !== 'redundant') {
    throw refuse(
      "does not answer as standin's does",
      ', or if it is your own, begin it with importScripts("/mockServiceWorker.js")',
    )
  }
  if (greeting && greeting.protocol !== PROTOCOL) {
    throw refuse(
      `is from another version of standin (protocol ${greeting.protocol}, where this one needs ${PROTOCOL})`,
    )
  }
  await until(worker, 'statechange', () => /activated|redundant/.test(worker.state))
  if (!greeting || worker.state === 'redundant') throw new Error('the worker failed to install')
  return { registration, worker, clientId: greeting.clientId }
}

/** Resolves only if it is. Asking spares the wait for a greeting that will never come. */
function isFromMsw(worker: ServiceWorker): Promise<true> {
  return new Promise((resolve) => {
    const listen = ({ data, source }: MessageEvent): void => {
      if (source === worker && data?.type === 'INTEGRITY_CHECK_RESPONSE') resolve(true)
    }
    navigator.serviceWorker.addEventListener('message', listen, {
      signal: AbortSignal.timeout(5000),
    })
    worker.postMessage('INTEGRITY_CHECK_REQUEST')
  })
}

/** Browsers word a failed registration in their own ways, so the file itself is looked at. */
async function diagnose(
  url: string,
  cause: unknown,
  realFetch: typeof fetch,
): Promise<StandinError | undefined> {
  const response = await realFetch(url, { cache: 'no-store' }).catch(() => undefined)
  if (!response) return undefined
  const type = response.headers.get('content-type') ?? 'no content type'
  const refuse = (problem: string): StandinError =>
    workerError(
      url,
      `${problem}. ${COPY_IT} to put it there, or pass its address as serviceWorker.url.`,
      cause,
    )

  if (!response.ok) return refuse(`answered ${response.status}`)
  if (type.includes('html'))
    return refuse('is an HTML page, which many servers send for a missing file')
  if (!/(java|ecma)script/i.test(type)) {
    return workerError(url, `is served with ${type}. Serve it as text/javascript.`, cause)
  }
  if (response.redirected) return refuse(`redirects to ${response.url}, which browsers refuse`)
  const isOurs = /standin|importScripts/.test(await response.text())
  return isOurs ? undefined : refuse(`is not standin's, and failed to load (${messageOf(cause)})`)
}

function workerError(url: string, problem: string, cause?: unknown): StandinError {
  return new StandinError('ERR_STANDIN_WORKER', `The worker file ${url} ${problem}`, { cause })
}
