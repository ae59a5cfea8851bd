import { createMock } from '../../core/mock/create-mock.ts'
import { intercept } from '../../transports/node/interception.ts'
import { sourceFrom } from '../network-source.ts'
import { createNetwork, type Network, type NetworkOptions } from '../network.ts'

/** The options of a network that mocks what `setupServer()` does. */
export const defaultNetworkOptions: NetworkOptions = {
  sources: [/* @__PURE__ */ sourceFrom(intercept)],
  context: { quiet: true },
}

export function createNodeNetwork(): Network {
  return createNetwork(createMock('network', []), defaultNetworkOptions)
}
