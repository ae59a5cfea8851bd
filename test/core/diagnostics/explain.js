import assert from 'node:assert/strict'
import { HttpResponse } from 'standin'
import { startMocking } from '../../support/mocking.js'

export const API = 'https://api.test'

export const ok = () => HttpResponse.json({})

export const postOf = (value) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
})

/** The message that a request is refused with. */
export async function refusalOf(url, init) {
  const error = await fetch(url, init).then(
    () => assert.fail(`${url} was answered.`),
    (thrown) => thrown.cause ?? thrown,
  )
  assert.equal(error.code, 'ERR_STANDIN_UNHANDLED_REQUEST')
  return error.message
}

export function explain(t, handlers, url, init) {
  startMocking(t, handlers)
  return refusalOf(url, init)
}

export const differencesIn = (message) => message.match(/(?<=^ {4}- ).*/gm) ?? []
