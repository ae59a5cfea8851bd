// The reference: a case that fails here describes a guess, not msw 1.
import msw from 'msw'
import { setupServer } from 'msw/node'
import { defineSuite } from './suite.js'

defineSuite('msw', { ...msw, setupServer })
