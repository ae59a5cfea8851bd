import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Random } from '../../../src/sample-data/random.ts'
import { steadyTest } from '../../../src/sources/openapi/schema/steady-match.ts'

function randomPattern(random, depth) {
  const inner = () => randomPattern(random, depth - 1)
  const quantifier = () => random.pick(['', '', '*', '+', '?', '{2}', '{1,2}', '{3,}', '*?'])
  const atom = () => random.pick(['a', 'B', '-', '😀', '.', '\\w', '[^a]', '[a-c]']) + quantifier()
  if (depth === 0) return atom()
  return random.pick([
    atom,
    () => inner() + inner(),
    () => `(${inner()}|${inner()})${quantifier()}`,
    () => `(?${random.pick(['=', '!', '<=', '<!'])}${inner()})${atom()}`,
    () => random.pick(['^', '$', '\\b', '\\B']) + atom(),
  ])()
}

test('the matcher that never backtracks agrees with the runtime', () => {
  const random = new Random(1)
  const verdicts = { true: 0, false: 0 }
  for (let round = 0; round < 500; round++) {
    // A choice within a repeat is what makes a pattern go to that matcher.
    const source = `^(?:${randomPattern(random, 2)}|c)+${randomPattern(random, 1)}${random.pick(['$', ''])}`
    const regExp = new RegExp(source, random.pick(['u', '', 'iu']))
    const text = Array.from({ length: random.integer(0, 4) }, () =>
      random.pick([...'aabc-😀']),
    ).join('')
    const expected = regExp.test(text)
    assert.equal(steadyTest(regExp, text), expected, `${regExp} on "${text}"`)
    verdicts[expected]++
  }
  assert.ok(verdicts.true > 60 && verdicts.false > 60, JSON.stringify(verdicts))
})
