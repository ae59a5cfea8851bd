// The parts of standin under test, bundled to run inside a page with only that page's globals.
import { dispatch } from '../../../../src/core/dispatch/dispatch.ts'
import { createMock } from '../../../../src/core/mock/create-mock.ts'
import { nodeGlobals } from '../../../../src/core/base/platform.ts'
import { toSettings } from '../../../../src/core/mock/options.ts'
import { http, HttpResponse, passthrough } from '../../../../src/entries/index.ts'
import { installDomBodies } from '../../../../src/transports/node-dom/dom-bodies.ts'
import { reportSyncXhr } from '../../../../src/transports/xhr/sync-xhr.ts'
import { xhrTransport } from '../../../../src/transports/xhr/xhr-transport.ts'

// As the Node entry brings its own decoders.
const node = nodeGlobals()
const createDecoder = node && ((coding) => new node.DecompressionStream(coding))

/** Runs `use` with the handlers in place. */
async function mocking(handlers, use, { aroundPass, ...options } = {}) {
  const mock = createMock('mocking', handlers)
  mock.settings = toSettings({ onUnhandledRequest: 'error', ...options })
  const onSynchronous = (setup) => reportSyncXhr([mock], setup)
  const stop = xhrTransport({ aroundPass, onSynchronous, createDecoder })((request) =>
    dispatch([mock], request),
  )
  const uninstall = globalThis.process ? installDomBodies() : undefined
  try {
    return await use({ events: mock.events, stop })
  } finally {
    stop()
    uninstall?.()
  }
}

globalThis.standin = { http, HttpResponse, passthrough, mocking }
