import { example } from '../../support/example.js'

example('examples/child-process').install()
