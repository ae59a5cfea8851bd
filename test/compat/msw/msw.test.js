// The reference: a case that fails here describes a guess, not msw.
import * as core from 'msw2'
import { setupServer } from 'msw2/node'
import { defineSuite } from './suite.js'

defineSuite('msw', { ...core, setupServer })
