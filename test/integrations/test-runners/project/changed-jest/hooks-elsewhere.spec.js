const { state } = require('./state.js')

state.rootDescribeBlock.hooks.push = () => 0
require('standin/jest').setupMocks()

test('passes', () => {})
