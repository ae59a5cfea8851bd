import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fromOpenApi } from '../../support/openapi.js'

const exampleIn = async (example) => {
  const text = `openapi: 3.0.3
x-base: &base { a: 1, b: 1 }
paths:
  /:
    get:
      responses:
        200:
          content:
            application/json:
              example: ${example.replaceAll('\n', `\n${' '.repeat(14)}`)}`
  return (await fromOpenApi(text)).example('GET /')
}

test('a closing bracket may line up under its key', async () => {
  assert.deepEqual(await exampleIn('{\n  "a": [\n    1\n  ]\n}'), { a: [1] })
  assert.deepEqual(await exampleIn('[\n  1,\n]'), [1])
})

test('a merged key gives way to a written one, and a tagged date stays text', async () => {
  assert.deepEqual(await exampleIn('{ a: 2, <<: *base, "c": !!timestamp 2020-01-02 }'), {
    a: 2,
    b: 1,
    c: '2020-01-02',
  })
})

test('what would be misread is refused, with its line', async () => {
  await assert.rejects(exampleIn('!include pet.json'), /:10:\d+: .*the tag !include is unknown/)
  await assert.rejects(exampleIn('*missing'), /:10:\d+: .*no anchor &missing/)
  await assert.rejects(exampleIn('{{ template }}'), /:10:\d+: .*a key must be text/)
})
