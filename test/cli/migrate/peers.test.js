// The peers are named only in `peerDependenciesMeta`. npm ignores those, so none can block an
// install. pnpm and Yarn take each as optional in any version, and let standin import it.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { promisify } from 'node:util'
import manifest from '../../../package.json' with { type: 'json' }
import { emptyFolder, userEnv } from '../../package/builds/project.js'
import { packTarball } from '../../support/tarball.js'
import { MANAGERS } from './installs.js'

const PEERS = [...Object.keys(manifest.peerDependenciesMeta), 'vite']
const tarball = packTarball()

const ASK_FOR_GRAPHQL = `
const fromStandin = require('node:module').createRequire(require.resolve('standin'))
console.log(fromStandin('graphql'))`

function createProject() {
  const folder = emptyFolder()
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  cpSync(tarball, join(folder, 'standin.tgz'))
  const dependencies = { standin: 'file:./standin.tgz' }
  for (const name of PEERS) {
    // A prerelease that is older than every real version, in a folder that npm links to.
    write(`peers/${name}/package.json`, JSON.stringify({ name, version: '0.0.0-early' }))
    write(`peers/${name}/index.js`, `module.exports = "the project's ${name}"`)
    dependencies[name] = `file:./peers/${name}`
  }
  write('package.json', JSON.stringify({ private: true, dependencies }))
  // Or Yarn would take a package.json in a folder above for the project's.
  write('yarn.lock', '')
  write('ask.cjs', ASK_FOR_GRAPHQL)
  return folder
}

for (const [name, { command }] of Object.entries(MANAGERS)) {
  test(`${name} installs standin beside any version of a peer, and standin finds it`, async () => {
    const cwd = createProject()
    const env = {
      ...userEnv,
      CI: 'false',
      YARN_CACHE_FOLDER: join(cwd, '.cache'),
      YARN_ENABLE_GLOBAL_CACHE: 'false',
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      YARN_ENABLE_TELEMETRY: '0',
    }
    const run = (program, ...args) => promisify(execFile)(program, args, { cwd, env })
    await run(...command, 'install')
    // Yarn 4 uses Plug'n'Play, which refuses a package that the importer does not declare.
    const node = name === 'yarn 4' ? [...command, 'node'] : [process.execPath]
    assert.equal((await run(...node, 'ask.cjs')).stdout, "the project's graphql\n")
  })
}
