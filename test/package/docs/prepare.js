import { example } from '../../support/example.js'

example('test/package/docs/project').install()
