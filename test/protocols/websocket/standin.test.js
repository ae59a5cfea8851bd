import PackageSocket from 'ws'
import * as standin from './library.js'
import { defineCases, defineDifferences } from './suite.js'

const NodeSocket = WebSocket

for (const version of ['msw2', 'msw3']) {
  defineCases(`standin as ${version}`, version, standin)
  // These make a real handshake and send real frames.
  for (const [name, Socket] of Object.entries({
    'the ws package': PackageSocket,
    undici: NodeSocket,
  })) {
    defineCases(
      `standin as ${version}, with ${name}`,
      version,
      standin,
      (...args) => new Socket(...args),
    )
  }
}
defineDifferences('standin', standin)
