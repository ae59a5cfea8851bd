// `SCHEMAS=20000 node --test test/sources/openapi/property.test.js` searches further.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import addFormats from 'ajv-formats'
import Ajv from 'ajv/dist/2020.js'
import { Random } from '../../../src/sample-data/random.ts'
import { fromOpenApi } from '../../support/openapi.js'
import { randomSchema } from './random-schemas.js'
import { documentOf, giving } from './support.js'

const COUNT = Number(process.env.SCHEMAS ?? 400)
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0)

const ajv = addFormats(
  new Ajv({ strict: false, validateSchema: false, meta: false, code: { optimize: false } }),
)
const cases = []
for (let seed = FIRST_SEED; cases.length < COUNT; seed++) {
  const { schema, schemas, witness } = randomSchema(seed)
  const isValid = ajv.compile({ allOf: [schema], components: { schemas } })
  // `oneOf` and `not` may have ruled the witness out.
  if (!isValid(witness)) continue
  const api = await fromOpenApi(documentOf({ '/': { get: giving(schema) } }, schemas), { seed })
  cases.push({ seed, schema, schemas, witness, isValid, api })
}

const describe = ({ seed, schema, schemas }, value) =>
  JSON.stringify({ seed, value, schema, schemas })

test('Ajv accepts what is generated for random schemas', (t) => {
  t.mock.method(console, 'warn', () => {})
  const misses = cases.flatMap((it) => {
    const value = it.api.example('GET /')
    return it.isValid(value) ? [] : describe(it, value)
  })
  assert.deepEqual(misses, [])
})

/** The value with one part changed. */
function mutated(value, random) {
  const keys = Object.keys(typeof value === 'object' ? (value ?? {}) : {})
  if (keys.length === 0 || random.fraction() < 0.25) {
    const near = { number: [value + 1, value - 0.5], string: [`${value}!`, String(value).slice(1)] }
    return random.pick(near[typeof value] ?? [null, 1, 'a', [], {}, { other: 1 }])
  }
  const [copy, key] = [structuredClone(value), random.pick(keys)]
  if (random.fraction() < 0.7) copy[key] = mutated(value[key], random)
  else if (Array.isArray(copy)) copy.push(copy[key])
  else delete copy[key]
  return copy
}

test('the validator agrees with Ajv, on values that fit and on values that nearly do', () => {
  const verdicts = { true: 0, false: 0 }
  const disagreements = cases.flatMap((it) => {
    const random = new Random(it.seed)
    const values = [it.witness, ...Array.from({ length: 5 }, () => mutated(it.witness, random))]
    // Overlapping alternatives are let through on purpose.
    const isLenient = JSON.stringify([it.schema, it.schemas]).includes('oneOf')
    return values.flatMap((body) => {
      let accepts = true
      try {
        it.api.mock('GET /', { body })
      } catch (error) {
        assert.equal(error.code, 'ERR_STANDIN_CONTRACT')
        accepts = false
      }
      verdicts[accepts]++
      return accepts === it.isValid(body) || isLenient ? [] : describe(it, body)
    })
  })
  assert.deepEqual(disagreements, [])
  assert.ok(verdicts.true > COUNT && verdicts.false > COUNT, JSON.stringify(verdicts))
})
