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

describe('retries', () => {
  jest.retryTimes(1, { retryImmediately: true })
  let attempts = 0
  test('a second attempt starts afresh', async () => {
    if (attempts++ === 0) await fetch('https://api.test/first').catch(() => {})
    else expect(mock.requests()).toEqual([])
  })
  test('the first attempt failed', () => expect(attempts).toBe(2))
})
