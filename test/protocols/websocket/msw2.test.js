// The reference: a case that fails here describes a guess, not msw.
import * as core from 'msw2'
import { setupServer } from 'msw2/node'
import { defineCases, defineDifferences } from './suite.js'

defineCases('msw 2', 'msw2', { ...core, setupServer })
defineDifferences('msw2', { ...core, setupServer })
