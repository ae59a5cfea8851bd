import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { test } from 'node:test'

for (const name of ['request:end', 'response:mocked']) {
  test(`a failed assertion in a listener for ${name} fails the process`, () => {
    const script = `
      import { http } from '../../../src/entries/index.ts'
      import { mockOf } from './ask.js'
      const { mock, ask } = mockOf([http.get('*', () => new Response())])
      mock.events.on('${name}', () => { throw new Error('from the listener') })
      await ask('https://api.test/')`
    const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: import.meta.dirname,
      encoding: 'utf8',
    })
    assert.match(stderr, /Error: from the listener/)
    assert.equal(status, 1)
  })
}
