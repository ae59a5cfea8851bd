import { http, HttpResponse } from 'standin'
import * as entry from 'standin/vitest'
import { expect, test } from 'vitest'
import { mock, visits } from './setup.mjs'

test('the entry exports one function', () => expect(Object.keys(entry)).toEqual(['setupMocks']))

test('the mock that a test imports is the one that listens', async () => {
  mock.use(http.get('*/user', () => HttpResponse.text('imported')))
  expect(await (await fetch('https://api.test/user')).text()).toBe('imported')
  expect(mock).toBe(globalThis.mock)
})

test('importing the set-up file starts no second mock', async () => {
  visits.length = 0
  await fetch('https://api.test/user')
  expect(visits).toEqual(['/user'])
  mock.resetHandlers(http.get('*/other', () => HttpResponse.text('other')))
  await expect(fetch('https://api.test/user')).rejects.toThrow()
  expect(() => mock.verify()).toThrow('/user')
})

test('a test that was skipped midway lets the next one run', ({ skip }) => skip())

const withUser = test.extend({
  // oxlint-disable-next-line no-empty-pattern -- Vitest asks for this form.
  user: async ({}, use) => {
    mock.use(http.get('*/user', () => HttpResponse.text('fixture')))
    await use(await (await fetch('https://api.test/user')).text())
  },
})
withUser.concurrent('a fixture has the scope of its test', ({ user }) => {
  expect([user, mock.requests().length]).toEqual(['fixture', 1])
})

test('expect.poll waits for a request', async () => {
  setTimeout(() => fetch('https://api.test/user'))
  await expect.poll(() => mock).toHaveReceived('GET /user')
})

let attempts = 0
test('a second attempt starts afresh', { retry: 1 }, async () => {
  if (attempts++ === 0) await fetch('https://api.test/first').catch(() => {})
  else expect(mock.requests()).toEqual([])
})
test('the first attempt failed', () => expect(attempts).toBe(2))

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
