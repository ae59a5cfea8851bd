import { runCases } from '../../support/side-by-side.js'
import * as standin from '../../support/standin.js'
import * as cases from './cases/index.js'
import * as subscriptions from './cases/subscriptions.js'

runCases('standin', standin, { ...cases, ...subscriptions })
