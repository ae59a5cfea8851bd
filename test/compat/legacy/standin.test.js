import { requireStandin } from './library.js'
import { defineSuite } from './suite.js'

defineSuite('standin', requireStandin('standin/legacy'))
