import * as standin from '../../support/standin.js'
import { defineSuite } from './suite.js'

defineSuite('standin', standin)
