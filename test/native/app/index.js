import './globals'
import axios from 'axios'
import * as standin from 'standin'
import { setupServer } from 'standin/native'

globalThis.app = { axios, setupServer, ...standin }
