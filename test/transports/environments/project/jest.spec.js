require('./checks.cjs')({
  test,
  expect,
  beforeAll,
  afterEach,
  afterAll,
  clock: { ...jest, fakeEverything: () => jest.useFakeTimers({ doNotFake: [] }) },
  axios: require('axios'),
  standin: require('standin'),
  setupServer: require('standin/node').setupServer,
})
