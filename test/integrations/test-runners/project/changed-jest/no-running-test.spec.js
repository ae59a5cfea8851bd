const { state } = require('./state.js')

Object.defineProperty(state, 'currentlyRunningTest', { get: () => undefined, set() {} })
require('standin/jest').setupMocks()

test('passes', () => {})
