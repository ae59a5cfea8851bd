const { state } = require('./state.js')

const { hooks } = state.rootDescribeBlock
Object.defineProperty(hooks, 'push', { get: () => Array.prototype.push, set() {} })
require('standin/jest').setupMocks()

test('passes', () => {})
