import { runCases } from '../../support/side-by-side.js'
import * as standin from '../../support/standin.js'
import * as cases from './cases.js'

runCases('standin', standin, cases)
