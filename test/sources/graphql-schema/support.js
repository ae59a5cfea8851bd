import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { startMocking } from '../../support/mocking.js'
import { importStandin } from '../../support/standin.js'

export const { fromSchema } = await importStandin('/graphql-schema')
export const ENDPOINT = 'https://api.test/graphql'
export const SHOP_FILE = join(import.meta.dirname, 'shop.graphql')
export const SHOP = readFileSync(SHOP_FILE, 'utf8')

export function post(body, headers) {
  return fetch(ENDPOINT, { method: 'POST', headers, body: JSON.stringify(body) })
}

export async function ask(query, variables) {
  return (await post({ query, variables })).json()
}

export async function dataOf(query, variables) {
  const { data, errors } = await ask(query, variables)
  assert.equal(errors, undefined)
  return data
}

export function mockShop(t, options) {
  return startMocking(t, fromSchema(SHOP, options))
}
