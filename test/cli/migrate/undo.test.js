import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { on, projectOf } from './cli.js'

const FILES = {
  'package.json': on('1.3.5', { msw: { workerDirectory: 'public' } }),
  'public/index.html': '',
  'src/a.js': "import 'msw'\r\n",
  'src/é b.js': Buffer.from("\uFEFFimport 'msw/node'", 'utf16le'),
}

function undo(project, ...args) {
  const { status, stderr, stdout } = project.run('--undo', ...args)
  assert.deepEqual([stderr, status], ['', 0])
  return stdout
}

test('every byte goes back, and nothing is left over', (t) => {
  const project = projectOf(t, FILES)
  const before = project.snapshot()
  project.migrate()
  assert.equal(
    undo(project),
    `Restored package.json
Restored src/a.js
Restored src/é b.js
Removed public/mockServiceWorker.js

Now run "npm install".
`,
  )
  assert.deepEqual(project.snapshot(), before)
  project.refuses(/no migration to undo/, '--undo')
})

test('a switch in two steps is undone as one', (t) => {
  const project = projectOf(t, FILES)
  const before = project.snapshot()
  project.migrate()
  project.migrate('--rewrite')
  undo(project)
  assert.deepEqual(project.snapshot(), before)
})

test('an edited file is named and kept, and is restored once the edit is taken back', (t) => {
  const project = projectOf(t, FILES)
  const path = join(project.folder, 'src/a.js')
  project.migrate()
  const migrated = project.text('src/a.js')
  appendFileSync(path, 'work()')
  rmSync(join(project.folder, 'src/é b.js'))
  assert.match(
    undo(project),
    /Left as it is:\n {2}src\/a\.js {2}It has been edited.*\n {2}src\/é b/,
  )
  assert.equal(project.text('src/a.js'), `${migrated}work()`)
  assert.equal(project.text('package.json'), FILES['package.json'])

  writeFileSync(path, migrated)
  assert.match(undo(project), /^Restored src\/a\.js\n/)
  assert.equal(project.text('src/a.js'), FILES['src/a.js'])
})

test('an edit between two steps is kept too', (t) => {
  const project = projectOf(t, FILES)
  project.migrate()
  appendFileSync(join(project.folder, 'src/a.js'), 'work()')
  project.migrate('--rewrite')
  assert.match(undo(project), /src\/a\.js {2}It has been edited/)
  assert.equal(project.text('src/a.js'), "import 'standin/legacy'\r\nwork()")
})

test('a switch that was taken back by other means leaves no trace in the next', (t) => {
  const project = projectOf(t, FILES)
  project.migrate()
  writeFileSync(join(project.folder, 'package.json'), FILES['package.json'])
  writeFileSync(join(project.folder, 'src/a.js'), "import 'msw' // Edited.")
  project.migrate()
  assert.doesNotMatch(undo(project), /Left/)
  assert.equal(project.text('src/a.js'), "import 'msw' // Edited.")
})

test('a lockfile that the user installs with is pointed out', (t) => {
  const project = projectOf(t, { ...FILES, 'yarn.lock': '' })
  project.migrate()
  assert.match(undo(project), /yarn\.lock {2}If you have installed since[^]*"yarn install"/)
})

test('--dry-run writes nothing', (t) => {
  const project = projectOf(t, FILES)
  project.migrate()
  const before = project.snapshot()
  assert.match(undo(project, '--dry-run'), /^Would restore package\.json\n[^]*Would remove public/)
  assert.deepEqual(project.snapshot(), before)
})

test('git does not see the record', (t) => {
  const project = projectOf(t, FILES)
  const git = (...args) => execFileSync('git', args, { cwd: project.folder, encoding: 'utf8' })
  git('init', '--quiet')
  project.migrate()
  assert.equal(git('status', '--porcelain'), '?? package.json\n?? public/\n?? src/\n')
})

// The sample is frozen: users have such records, whatever standin writes by now.
const VERSION_1 = readFileSync(join(import.meta.dirname, 'undo-records/version-1'), 'utf8')
const SWITCHED = {
  'package.json': '{"devDependencies":{"msw":"npm:standin@1"},"overrides":{"msw":"$msw"}}',
  'src/a.js': "import 'msw/legacy'\n",
  'package-lock.json': '{}',
}

test('a record of version 1 is read', (t) => {
  const project = projectOf(t, { ...SWITCHED, '.standin/undo': VERSION_1 })
  assert.match(undo(project), /Removed package-lock\.json/)
  assert.deepEqual(
    [project.text('package.json'), project.text('src/a.js')],
    ['{"devDependencies":{"msw":"1.3.5"}}', "import 'msw'\n"],
  )
})

for (const [title, record, message] of [
  ['of a later version', VERSION_1.replace('"version": 1', '"version": 2'), /a later standin/],
  ['that is cut short', VERSION_1.slice(0, -20), /undo is damaged/],
  ['with broken contents', VERSION_1.replace('"before": "', '$&!'), /undo is damaged/],
]) {
  test(`a record ${title} is refused`, (t) => {
    projectOf(t, { ...SWITCHED, '.standin/undo': record }).refuses(message, '--undo')
  })
}
