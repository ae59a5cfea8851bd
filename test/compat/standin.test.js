import * as core from 'standin'
import { setupServer } from 'standin/node'
import { defineSuite } from './suite.js'

defineSuite('standin', { ...core, setupServer })
