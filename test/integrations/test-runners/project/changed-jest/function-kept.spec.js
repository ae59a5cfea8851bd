const { state } = require('./state.js')

require('standin/jest').setupMocks()
test('passes', () => {})

const [declared] = state.rootDescribeBlock.children
const { fn } = declared
Object.defineProperty(declared, 'fn', { get: () => fn, set() {} })
