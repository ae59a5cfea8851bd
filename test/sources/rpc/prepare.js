import { join } from 'node:path'
import { run } from '../../../scripts/setup.js'
import { ensureInstalled } from '../../support/browsers.js'
import { unpackTarballInto } from '../../support/tarball.js'

const cwd = import.meta.dirname
const buf = (...args) => run(join(cwd, 'node_modules/.bin/buf'), args, { cwd })
const plugin = {
  local: 'node_modules/.bin/protoc-gen-es',
  out: '.cache',
  opt: 'import_extension=js',
}

ensureInstalled('Chromium')
unpackTarballInto(cwd)
buf('generate', 'proto', '--template', JSON.stringify({ version: 'v2', plugins: [plugin] }))
buf('build', 'proto', '-o', '.cache/library.binpb')
buf('build', 'proto', '-o', '.cache/library.json')
buf(
  'build',
  'proto',
  '--exclude-imports',
  '--path',
  'proto/library.proto',
  '-o',
  '.cache/bare.binpb',
)
