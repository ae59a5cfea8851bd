import { ensureInstalled } from '../../support/browsers.js'
import { example } from '../../support/example.js'

ensureInstalled('Chromium')
for (const path of ['examples/storybook', 'test/integrations/storybook/project'])
  example(path).install()
