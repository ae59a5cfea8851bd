import axios from 'axios'
import * as standin from 'standin'
import * as node from 'standin/node'
import ask from './ask.cjs'

await ask(standin, node, axios)
