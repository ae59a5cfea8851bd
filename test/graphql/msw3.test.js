import * as msw from 'msw3'
import * as graphql from 'msw3/graphql'
import { setupServer } from 'msw3/node'
import { runCases } from '../support/side-by-side.js'
import * as cases from './cases/index.js'

runCases('msw3', { ...msw, ...graphql, setupServer }, cases)
