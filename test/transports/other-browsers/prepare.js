import { join } from 'node:path'
import { install, root } from '../../../scripts/setup.js'
import { ensureInstalled } from '../../support/browsers.js'

ensureInstalled('Firefox')
// WebKitGTK exists only on Linux.
if (process.platform === 'linux') ensureInstalled('WebKitWebDriver', 'Xvfb')
// Their cases run here too.
for (const suite of ['graphql', 'sse', 'websocket']) install(join(root, 'test', 'protocols', suite))
