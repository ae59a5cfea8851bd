const entry = require('standin/jest')
const { mock } = require('./setup.js')

test('the entry exports one function', () => expect(Object.keys(entry)).toEqual(['setupMocks']))

test('the mock that a test requires is the one that listens', () => {
  expect(mock).toBe(globalThis.mock)
})

test('a test may take done', (done) => {
  require('node:https').get('https://api.test/user', (response) => {
    response.resume().on('end', () => {
      expect(mock).toHaveReceived('GET /user', { times: 1 })
      done()
    })
  })
})

test.each(['b'])('a test of a table gets its row', (row) => expect(row).toBe('b'))

// Jest 29 gives a concurrent test no `done`.
test.concurrent('a concurrent test may take done', (done) => {
  mock.use(http.get('*/user', () => HttpResponse.text('mine')))
  const checked = fetch('https://api.test/user').then(async (response) => {
    expect([await response.text(), mock.requests().length]).toEqual(['mine', 1])
  })
  return done ? void checked.then(() => done(), done) : checked
})

const second = entry.setupMocks(
  { only: ['/second'] },
  http.get('*', () => HttpResponse.text('second')),
)

test('options come first, and are checked', async () => {
  await fetch('https://api.test/second')
  await fetch('https://api.test/user')
  expect(second.requests().map(({ request }) => request.url)).toEqual(['https://api.test/second'])
  expect(() => entry.setupMocks({ onUnhandledRequests: 'warn' })).toThrow('"onUnhandledRequest"?')
})

test.skip('a skipped test opens no scope', () => {})

let attempts = 0

describe('retries', () => {
  jest.retryTimes(1)
  test('a second attempt starts afresh', async () => {
    if (attempts++ === 0) await fetch('https://api.test/first').catch(() => {})
    else expect(mock.requests()).toEqual([])
  })
})

describe('after the retries', () => {
  test('the first attempt failed', () => expect(attempts).toBe(2))
})
