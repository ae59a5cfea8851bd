import { testsInChromium } from '../../support/mocked-page.js'
import { sseInPage } from './page-cases.js'

sseInPage(testsInChromium(), 'Chromium')
