// The reference: a case that fails here describes a guess, not msw.
import { setupServer } from 'msw3/node'
import * as core from 'msw3/ws'
import { defineCases, defineDifferences } from './suite.js'

defineCases('msw 3', 'msw3', { ...core, setupServer })
defineDifferences('msw3', { ...core, setupServer })
