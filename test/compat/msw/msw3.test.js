// The second reference. Where msw 3 parts from msw 2, standin keeps to msw 2 unless a case says so.
import * as core from 'msw3'
import { graphql } from 'msw3/graphql'
import { setupServer } from 'msw3/node'
import { ws } from 'msw3/ws'
import { defineSuite } from './suite.js'

/** msw 3 renamed the option and changed its callback. */
function withOldOption(...handlers) {
  const server = setupServer(...handlers)
  const { listen, close } = server
  return Object.assign(server, {
    listen({ onUnhandledRequest: strategy, ...options } = {}) {
      const callback = ({ frame, defaults }) =>
        strategy(frame.data.request, { warning: defaults.warn, error: defaults.error })
      listen({ ...options, onUnhandledFrame: typeof strategy === 'function' ? callback : strategy })
    },
    close: () => server.readyState === 1 && close(),
  })
}

const lacks = [
  'a file: URL reaches handlers, and no strategy applies to it',
  'params are decoded, and wildcards are numbered',
  'the query, case and one trailing slash are ignored',
  'a handler describes itself',
  'a mocked cookie comes back, and outlives resetHandlers',
  'a cookie stays with its host, or its Domain',
  'a cookie stays under its path',
  'a mocked response has the URL of its request',
]

defineSuite('msw3', { ...core, graphql, ws, setupServer: withOldOption }, { lacks })
