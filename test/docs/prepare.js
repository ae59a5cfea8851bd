import { example } from '../support/example.js'

example('test/docs/project').install()
