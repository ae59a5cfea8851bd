// Compiled by foreign-handlers.test.js.
import * as msw2 from 'msw2'
import * as msw3 from 'msw3'
import { setupWorker } from '../../../dist/browser.mjs'
import { getResponse, http } from '../../../dist/index.mjs'
import { setupServer } from '../../../dist/node.mjs'

const requestHandlers = [
  msw2.http.get('/', () => {}),
  msw3.http.get('/', () => {}),
  http.get('/', () => {}),
]
declare const ofAnyKind: Array<msw2.AnyHandler | msw3.AnyHandler>

setupServer(...requestHandlers).use(...ofAnyKind)
setupWorker(...ofAnyKind).resetHandlers(...requestHandlers)
void getResponse(requestHandlers, new Request('https://api.test'))

// @ts-expect-error A resolver is not a handler.
setupServer(() => new Response())
