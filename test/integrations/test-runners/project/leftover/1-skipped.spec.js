require('standin/jest').setupMocks()

test.skip('is skipped', () => {})
