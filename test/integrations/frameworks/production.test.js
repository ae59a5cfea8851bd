import assert from 'node:assert/strict'
import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { GUARDED, LEFT_THE_MACHINE } from '../../support/project-copy.js'
import { APPS, setUp } from './apps.js'

for (const [app, { program, output }] of Object.entries(APPS)) {
  it(`${app}: a production build holds no trace of the mocks`, () => {
    const project = setUp(app, 'production')
    const build = project.run(program, ['build'], GUARDED)
    assert.equal(build.status, 0, build.output)
    assert.doesNotMatch(build.output, /\[standin\]|transformIndexHtml/)
    assert.doesNotMatch(build.output, LEFT_THE_MACHINE)

    const entries = globSync('**', { cwd: join(project.folder, output), withFileTypes: true })
    const files = entries.filter((it) => it.isFile()).map((it) => join(it.parentPath, it.name))
    const holding = (pattern) => files.filter((it) => pattern.test(it + readFileSync(it, 'utf8')))
    assert.notDeepEqual(holding(/api\.test\/books/), [])
    assert.deepEqual(
      holding(/__standin|\[standin\]|standin\/(dist|vite)|mockServiceWorker|Zadig/),
      [],
    )
  })
}
