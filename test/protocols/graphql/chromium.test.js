import { testsInChromium } from '../../support/mocked-page.js'
import { graphqlInPage } from './page-cases.js'

graphqlInPage(testsInChromium())
