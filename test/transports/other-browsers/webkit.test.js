import { contract } from '../browser/specs/contract.js'
import { cookies } from '../browser/specs/cookies.js'
import { faithful } from '../browser/specs/faithful.js'
import { holding } from '../browser/specs/holding.js'
import { neverDropped } from '../browser/specs/never-dropped.js'
import { outOfTheWay } from '../browser/specs/out-of-the-way.js'
import { starting } from '../browser/specs/starting.js'
import { inBrowser } from '../browser/support/suite.js'
import { launchWebKit } from './webkit.js'

inBrowser('WebKit', launchWebKit, [
  contract,
  starting,
  holding,
  neverDropped,
  faithful,
  outOfTheWay,
  cookies,
])
