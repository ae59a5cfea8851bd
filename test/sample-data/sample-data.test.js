import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Random } from '../../src/sample-data/random.ts'
import { sampleInteger, sampleNumber, sampleString } from '../../src/sample-data/scalars.ts'

const draws = (random) => Array.from({ length: 5 }, () => random.fraction())

test('the same seeds give the same numbers, and other seeds give others', () => {
  assert.deepEqual(draws(new Random(1, 'a')), draws(new Random(1, 'a')))
  assert.notDeepEqual(draws(new Random(1, 'a')), draws(new Random(2, 'a')))
  assert.notDeepEqual(draws(new Random('a', 'b')), draws(new Random('ab')))
})

test('a branch does not depend on its siblings', () => {
  const [lone, crowded] = [new Random(1), new Random(1)]
  draws(crowded.branch('other'))
  assert.deepEqual(draws(lone.branch('name')), draws(crowded.branch('name')))
})

test('integers cover their range evenly, both ends included', () => {
  const random = new Random(1)
  const counts = [0, 0, 0, 0]
  for (let draw = 0; draw < 4000; draw++) counts[random.integer(0, 3)]++
  assert.equal(counts.length, 4)
  for (const count of counts) assert.ok(Math.abs(count - 1000) < 100, String(counts))
})

for (const [hints, shape] of [
  [{ format: 'date-time', name: 'email' }, /^202\d-\d\d-\d\dT\d\d:\d\d:\d\dZ$/],
  [{ format: 'DateTime' }, /^202\d-.*Z$/],
  [{ format: 'constructor', name: 'contact_email' }, /^[a-z.]+@example\.test$/],
  [{ name: 'photoURLs' }, /^https:\/\/example\.test\//],
  [{ name: 'createdAt' }, /^202\d-.*Z$/],
  [{ name: 'format' }, /^[a-z]+-[a-z]+$/],
  [{ name: 'X-Request-UUID' }, /^[\da-f]{8}-[\da-f]{4}-4/],
  [{ name: 'description' }, /^The .*\.$/],
]) {
  test(`a string for ${JSON.stringify(hints)}`, () => {
    for (let seed = 0; seed < 20; seed++) assert.match(sampleString(new Random(seed), hints), shape)
  })
}

test("a user's name is a person's, and a product's is not", () => {
  const sample = (hints) => sampleString(new Random(1), hints)
  assert.equal(sample({ name: 'name', owner: 'User' }), sample({ name: 'fullName' }))
  assert.equal(sample({ name: 'name', owner: 'Product' }), sample({ name: 'title' }))
})

test('numbers suit their names', () => {
  for (let seed = 0; seed < 50; seed++) {
    assert.ok(Math.abs(sampleNumber(new Random(seed), { name: 'latitude' })) <= 90)
    assert.match(String(sampleNumber(new Random(seed), { name: 'unitPrice' })), /^\d+(\.\d\d?)?$/)
    assert.match(String(sampleInteger(new Random(seed), { name: 'created_at' })), /^1[67]\d{8}$/)
  }
})
