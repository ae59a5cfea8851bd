import assert from 'node:assert/strict'
import { json, projectOf } from '../migrate/cli.js'

export const PLUGIN = "standin({ handlers: 'mocks/handlers.js', devtools: true })"

/** A package.json of ES modules, with standin and these packages. */
export const manifest = (names, fields) =>
  json({
    type: 'module',
    devDependencies: Object.fromEntries(`standin ${names}`.split(' ').map((it) => [it, '*'])),
    ...fields,
  })

/** Runs `setup` in a new project. It runs twice, since the second run must never change anything. */
export function setUp(t, files) {
  const project = projectOf(t, files, 'setup')
  const { status, stderr, stdout } = project.run()
  assert.deepEqual([stderr, status], ['', 0])
  const after = project.snapshot()
  assert.doesNotMatch(project.run().stdout, /^(Created|Edited)/m)
  assert.deepEqual(project.snapshot(), after)
  return { ...project, output: stdout }
}

/** In `marked`, «this» is what is to be added. Gives the text before and after. */
export const versionsOf = (marked) => [marked.replace(/«.*?»/gs, ''), marked.replace(/[«»]/g, '')]
