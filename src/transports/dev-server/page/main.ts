// The first script of each page that a dev server sends.
import { logError } from '../../../core/base/log.ts'
import type { Mock } from '../../../core/dispatch/mock.ts'
import { createMock } from '../../../core/mock/create-mock.ts'
import { toSettings } from '../../../core/mock/options.ts'
import { pageNetwork } from '../../browser/page-network.ts'
import { toPageOptions, type PageOptions, type StartOptions } from '../../browser/start-options.ts'
import { interestOf } from '../../service-worker/page/interest.ts'
import { PATHS } from '../paths.ts'
import { PageChannel } from './channel.ts'
import { showProblem } from './problem-banner.ts'
import { createRelay } from './relay.ts'
import { relaySockets } from './sockets.ts'

const script = document.currentScript as HTMLScriptElement
// A framework that hydrates the whole document must find it as it was rendered.
script.remove()

const channel = new PageChannel(script.dataset.page!, ({ problem }) => showProblem(problem))
const otherOrigins = `^(?!${location.origin.replace(/\W/g, '\\$&')}/)`
const remote: PageOptions['remote'] = {
  ask: createRelay(channel),
  interestOf(mocks) {
    // The app may start a worker of its own, whose handlers can be for any origin.
    const apps = mocks.filter((it) => it !== mock)
    if (apps.length === 0) return { routes: otherOrigins, covered: otherOrigins }
    const { routes, covered } = interestOf(apps)
    return { routes: `${otherOrigins}|${routes}`, covered: `${otherOrigins}|${covered}` }
  },
}

// This mock has no handlers. It only says which requests to hold until the worker is ready.
const mock: Mock = {
  ...createMock('The dev server', []),
  comesBack: ({ origin }) => origin === location.origin,
}
mock.settings = {
  ...toSettings({ onUnhandledRequest: 'bypass', journal: false, cookies: false }),
  covers: (url, alias) => (alias ?? url).origin !== location.origin,
}

const workerUrl = location.origin + PATHS.worker
const appsWorker = navigator.serviceWorker?.controller
const options = toPageOptions({
  // A scope has room for one worker, and the app's own comes first.
  transport:
    appsWorker && appsWorker.scriptURL !== workerUrl
      ? 'page'
      : (script.dataset.transport as StartOptions['transport']),
  serviceWorker: { url: workerUrl, options: { scope: '/' } },
})

relaySockets(mock)
pageNetwork()
  .add(mock, { ...options, remote })
  .catch((error: unknown) => logError('The requests of this page are not mocked.', error))
  // The dev server takes this as the sign to let the rest of the page load.
  .finally(() => channel.connect())

if ('panel' in script.dataset && window === top) {
  const panel = Object.assign(document.createElement('script'), {
    src: `${location.origin}/__standin/panel.js`,
    nonce: script.nonce,
  })
  document.head.appendChild(panel).remove()
}
