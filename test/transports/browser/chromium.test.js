import { contract } from './specs/contract.js'
import { cookies } from './specs/cookies.js'
import { diagnostics } from './specs/diagnostics.js'
import { faithful } from './specs/faithful.js'
import { holding } from './specs/holding.js'
import { neverDropped } from './specs/never-dropped.js'
import { outOfTheWay } from './specs/out-of-the-way.js'
import { restarts } from './specs/restarts.js'
import { starting } from './specs/starting.js'
import { unseen } from './specs/unseen.js'
import { launchChromiumEngine } from './support/chromium.js'
import { inBrowser } from './support/suite.js'

inBrowser('Chromium', launchChromiumEngine, [
  contract,
  starting,
  holding,
  neverDropped,
  faithful,
  unseen,
  outOfTheWay,
  cookies,
  restarts,
  diagnostics,
])
