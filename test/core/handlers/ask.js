import { dispatch } from '../../../src/core/dispatch/dispatch.ts'
import { createMock } from '../../../src/core/mock/create-mock.ts'
import { toSettings } from '../../../src/core/mock/options.ts'

/** A mock with no transport. `ask` takes the arguments of `fetch` and gives the verdict. */
export function mockOf(handlers, options) {
  const mock = createMock('setupServer', handlers)
  mock.settings = toSettings(options)
  return { mock, ask: (url, init) => dispatch([mock], incomingOf(new Request(url, init))) }
}

export function incomingOf(request) {
  return {
    method: request.method,
    url: request.url,
    header: (name) => request.headers.get(name),
    createRequest: () => request.clone(),
  }
}

/** Gives the code under test a page address until the test ends. */
export function onPage(t, href) {
  globalThis.location = new URL(href)
  t.after(() => delete globalThis.location)
}
