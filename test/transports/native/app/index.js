import './globals'
import axios from 'axios'
import * as standin from 'standin'
import * as legacy from 'standin/legacy'
import { setupServer } from 'standin/native'
import * as storybook from 'standin/storybook'

globalThis.app = { axios, legacy, setupServer, storybook, ...standin }
