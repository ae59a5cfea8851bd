const { key } = require('./state.js')

const list = Object.getOwnPropertySymbols
Object.getOwnPropertySymbols = (object) => list(object).filter((symbol) => symbol !== key)
require('standin/jest').setupMocks()

test('passes', () => {})
