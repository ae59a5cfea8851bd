import * as msw from 'msw2'
import { setupServer } from 'msw2/node'
import { runCases } from '../../support/side-by-side.js'
import * as cases from './cases/index.js'

runCases('msw2', { ...msw, setupServer }, cases)
