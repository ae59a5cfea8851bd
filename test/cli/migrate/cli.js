import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { root } from '../../../scripts/setup.js'
import { emptyFolder, userEnv } from '../../package/builds/project.js'

export const BIN = join(root, 'dist/cli/main.mjs')

const LOGS = emptyFolder()

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`

/** A package.json with msw in a range, and standin installed beside it. */
export const on = (range, fields) =>
  json({
    ...fields,
    devDependencies: { msw: range, standin: '^0.1.0', ...fields?.devDependencies },
  })

/** A folder that holds `files`, in which the built command can be run. */
export function projectOf(t, files, command = 'migrate') {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'standin-migrate-')))
  t.after(() => fs.rmSync(folder, { recursive: true }))
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true })
    fs.writeFileSync(join(folder, name), content)
  }
  // The logs of --verify go to the temporary folder, and outlast a failure.
  const env = { ...userEnv, npm_config_user_agent: undefined, TMPDIR: LOGS }
  const run = (...args) =>
    spawnSync(process.execPath, [BIN, command, ...args], { cwd: folder, env, encoding: 'utf8' })
  const bytes = (name) => fs.readFileSync(join(folder, name))
  const snapshot = () =>
    fs.readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name)
      return [path, entry.isFile() && fs.readFileSync(path, 'hex')]
    })

  return {
    folder,
    bytes,
    snapshot,
    run,
    text: (name) => bytes(name).toString(),
    manifest: (name = 'package.json') => JSON.parse(bytes(name)),
    /** Runs it twice, since the second run must never change anything. Gives the first's output. */
    migrate(...args) {
      const { status, stderr, stdout } = run(...args)
      assert.deepEqual([stderr, status], ['', 0])
      const after = snapshot()
      assert.match(run(...args).stdout, /Nothing to change\.\n$/)
      assert.deepEqual(snapshot(), after)
      return stdout
    },
    refuses(message, ...args) {
      const before = snapshot()
      const { status, stderr, stdout } = run(...args)
      assert.match(stderr, message)
      assert.deepEqual([status, stdout, stderr.split('\n').length], [1, '', 2])
      assert.deepEqual(snapshot(), before)
    },
  }
}
