import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { emptyFolder, runIn, snapshotRepository, userEnv } from './project.js'

test('the linter passes before anything is built', async () => {
  const clone = emptyFolder()
  await runIn(clone, 'git', 'clone', await snapshotRepository(), '.')
  const oxlint = join(root, 'node_modules/oxlint/bin/oxlint')
  assert.match(
    await runIn(clone, process.execPath, oxlint, '--deny-warnings', '--format=default'),
    / 0 errors/,
  )
})

const skip = process.platform === 'win32' && 'it stops the demo by its process group'

test(
  "npm run demo sets up a fresh clone, starting from the machine's Node",
  { skip },
  async (t) => {
    const clone = emptyFolder()
    await runIn(clone, 'git', 'clone', await snapshotRepository(), '.')
    const demo = spawn('npm', ['run', 'demo'], {
      cwd: clone,
      env: { ...userEnv, PORT: '0' },
      detached: true,
    })
    const closed = once(demo, 'close')
    t.after(() => (demo.exitCode === null && process.kill(-demo.pid), closed))
    let errors = ''
    demo.stderr.on('data', (chunk) => (errors += chunk))

    let url
    let builds = 0
    for await (const line of createInterface(demo.stdout)) {
      if (line.includes('Build start')) builds++
      url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0]
      if (url) break
    }
    demo.stdout.resume()
    assert.ok(url, errors)
    assert.equal(builds, 1)
    assert.match(await (await fetch(url)).text(), /<h1>Bookshelf/)
    for (const file of ['mockServiceWorker.js', 'standin/browser.mjs']) {
      assert.equal((await fetch(url + file, { method: 'HEAD' })).status, 200, file)
    }

    const pinned = JSON.parse(readFileSync(join(clone, 'package.json'))).devDependencies.node
    assert.equal(await runIn(clone, 'npm', 'exec', '--call', 'node --version'), `v${pinned}`)
    assert.equal(await runIn(clone, 'git', 'status', '--porcelain'), '')
  },
)
