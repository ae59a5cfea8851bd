import { ensureInstalled } from '../../support/browsers.js'
import { example } from '../../support/example.js'

ensureInstalled('Chromium')
example('test/integrations/webpack').install()
