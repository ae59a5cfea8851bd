import { describe } from 'node:test'
import { pathOf } from '../support/browsers.js'
import { checkRunner, installed } from './run.js'

const VITEST = [installed('vitest/vitest.mjs'), 'run', '--reporter=default', '--reporter=json']

describe('Vitest in Node', () => checkRunner(VITEST))

describe('Vitest in Chromium, with no worker file', () =>
  checkRunner(VITEST, { BROWSER_PATH: pathOf('Chromium') }))
