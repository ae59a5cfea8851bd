import './globals'
import axios from 'axios'
import * as standin from 'standin'
import * as legacy from 'standin/legacy'
import { setupServer } from 'standin/native'

globalThis.app = { axios, legacy, setupServer, ...standin }
