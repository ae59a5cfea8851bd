import assert from 'node:assert/strict'
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import manifest from '../../package.json' with { type: 'json' }
import { packTarball } from '../support/tarball.js'
import { emptyFolder, runIn } from './project.js'

const PEERS = Object.keys(manifest.peerDependencies)

test('npm installs it beside any version of any peer', async () => {
  const project = emptyFolder()
  const dependencies = { standin: `file:${packTarball()}` }
  for (const name of PEERS) {
    const folder = join(project, 'peers', name)
    mkdirSync(folder, { recursive: true })
    // No range but "*" takes a prerelease that is older than every real version.
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, version: '0.0.0-early' }))
    dependencies[name] = `file:peers/${name}`
  }
  writeFileSync(join(project, 'package.json'), JSON.stringify({ dependencies }))
  await runIn(project, 'npm', 'install', '--offline', '--strict-peer-deps')
  assert.ok(readdirSync(join(project, 'node_modules')).includes('standin'))
})
