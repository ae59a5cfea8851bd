import { runCases } from '../support/side-by-side.js'
import * as standin from '../support/standin.js'
import * as cases from './cases/index.js'

runCases('standin', standin, cases)
