import assert from 'node:assert/strict'
import { it } from 'node:test'
import { example } from '../../support/example.js'

it('the example passes, with the packed standin', () => {
  const { status, output } = example('examples/child-process').run('../weather.test.js')
  assert.equal(status, 0, output)
  assert.match(output, /pass 2/)
})
