import { example } from '../../support/example.js'

export const project = example('test/compat/addons/project')
