import * as msw from 'msw3'
import * as graphql from 'msw3/graphql'
import { setupServer } from 'msw3/node'
import { runCases } from '../../support/side-by-side.js'
import * as cases from './cases/index.js'
import * as subscriptions from './cases/subscriptions.js'

runCases('msw3', { ...msw, ...graphql, setupServer }, { ...cases, ...subscriptions })
