import { ensureInstalled } from '../support/browsers.js'

ensureInstalled('Firefox')
// WebKitGTK exists only on Linux.
if (process.platform === 'linux') ensureInstalled('WebKitWebDriver', 'Xvfb')
