import { serverOf } from '../../transports/native/setup-server.ts'
import type { NetworkOptions } from '../network.ts'

/** The options of a network that mocks `fetch` and `XMLHttpRequest` and nothing else. */
export const defaultNetworkOptions: NetworkOptions = {
  sources: [
    {
      start(mock, options) {
        const server = serverOf(mock)
        server.listen(options)
        return { stop: () => server.close() }
      },
    },
  ],
  context: { quiet: true },
}
