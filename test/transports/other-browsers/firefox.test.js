import { contract } from '../browser/specs/contract.js'
import { cookies } from '../browser/specs/cookies.js'
import { faithful } from '../browser/specs/faithful.js'
import { holding } from '../browser/specs/holding.js'
import { neverDropped } from '../browser/specs/never-dropped.js'
import { outOfTheWay } from '../browser/specs/out-of-the-way.js'
import { restarts } from '../browser/specs/restarts.js'
import { starting } from '../browser/specs/starting.js'
import { inBrowser } from '../browser/support/suite.js'
import { launchFirefox } from './firefox.js'

inBrowser('Firefox', launchFirefox, [
  contract,
  starting,
  holding,
  neverDropped,
  faithful,
  outOfTheWay,
  cookies,
])
inBrowser('Firefox', () => launchFirefox({ idleMilliseconds: 200 }), [restarts])
