import { EventSource } from 'eventsource'
import * as msw from 'msw3'
import { setupServer } from 'msw3/node'
import { runCases } from '../../support/side-by-side.js'
import * as cases from './cases.js'

// msw refuses to make a handler without it.
globalThis.EventSource = EventSource

runCases('msw3', { ...msw, setupServer }, cases)
