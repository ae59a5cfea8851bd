import { ensureInstalled } from '../../support/browsers.js'

ensureInstalled('Chromium')
