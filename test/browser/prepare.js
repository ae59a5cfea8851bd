import { ensureInstalled } from '../support/browsers.js'

ensureInstalled('Chromium', 'Firefox')
// WebKitGTK exists only on Linux.
if (process.platform === 'linux') ensureInstalled('WebKitWebDriver', 'Xvfb')
