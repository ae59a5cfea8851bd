import { contract } from './specs/contract.js'
import { inBrowser } from './support/suite.js'

inBrowser('Chromium', [contract])
