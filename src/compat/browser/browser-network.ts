import { CookieJar } from '../../core/cookies/cookie-jar.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { localCookieStorage } from '../../transports/browser/local-cookie-storage.ts'
import { pageNetwork } from '../../transports/browser/page-network.ts'
import { workerOf } from '../../transports/browser/setup-worker.ts'
import { createNetwork, type Network, type NetworkOptions } from '../network.ts'

/** The options of a network that mocks what `setupWorker()` does, with its worker file at a URL. */
export function createDefaultNetworkOptions(workerUrl?: string): NetworkOptions {
  return {
    sources: [
      {
        start(mock, options) {
          const worker = workerOf(mock)
          const ready = worker.start({ ...options, serviceWorker: { url: workerUrl } })
          return { ready, stop: () => worker.stop() }
        },
      },
    ],
  }
}

/** msw 3's options for a network in a page. */
export const defaultNetworkOptions: NetworkOptions = /* @__PURE__ */ createDefaultNetworkOptions()

export function createBrowserNetwork(workerUrl: string): Network {
  const mock = createMock('network', [], new CookieJar(localCookieStorage()))
  const onHandlersChanged = (): void => pageNetwork().onHandlersChanged()
  return createNetwork(mock, createDefaultNetworkOptions(workerUrl), onHandlersChanged)
}
