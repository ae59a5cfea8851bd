import { EventSource } from 'eventsource'
import * as msw from 'msw2'
import { setupServer } from 'msw2/node'
import { runCases } from '../../support/side-by-side.js'
import * as cases from './cases.js'

// msw refuses to make a handler without it.
globalThis.EventSource = EventSource

runCases('msw2', { ...msw, setupServer }, cases)
