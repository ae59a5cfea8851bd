import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { here } from './support.js'

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
  return { status, output: stdout + stderr }
}

test('without its peers the entry loads, and says what to install', (t) => {
  const project = mkdtempSync(join(tmpdir(), 'standin-rpc-'))
  t.after(() => rmSync(project, { recursive: true }))
  cpSync(here('node_modules/standin'), join(project, 'node_modules/standin'), { recursive: true })
  const load =
    "rpc.loadService('a.binpb', 'a').catch((error) => console.log(error.code, error.message))"
  const advice =
    /needs version 2 .* Run: npm install --save-dev @connectrpc\/connect@2 @bufbuild\/protobuf@2/
  for (const args of [
    ['--input-type=module', '-e', `import { rpc } from 'standin/rpc'; ${load}`],
    ['-e', `const { rpc } = require('standin/rpc'); ${load}`],
    ['-e', "require('standin/rpc').rpc.service({ kind: 'service', methods: [] })"],
  ]) {
    const { status, output } = node(project, ...args)
    assert.equal(status, 0, output)
    assert.match(output, advice)
  }
})

test('a CommonJS program that mocks grpc-js ends by itself', () => {
  const program = `const grpc = require('@grpc/grpc-js'), { rpc } = require('standin/rpc')
    const definition = require('@grpc/proto-loader').loadSync('library.proto', { includeDirs: ['proto'] })
    rpc.loadService(definition, 'library.v1.Library').then((Library) => {
      require('standin/node').setupServer(...rpc.service(Library)).listen()
      const { v1 } = grpc.loadPackageDefinition(definition).library
      new v1.Library('library.test', grpc.credentials.createSsl()).getBook({ id: '7' }, (error, book) => console.log(error ?? book.id))
    })`
  assert.deepEqual(node(here('.'), '-e', program), { status: 0, output: '7\n' })
})

test('resolvers are typed by the descriptor', () => {
  const options =
    '--noEmit --strict --skipLibCheck --ignoreConfig --target es2022 --module nodenext'
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  assert.deepEqual(node(here('.'), tsc, ...options.split(' '), 'typed.ts'), {
    status: 0,
    output: '',
  })
})
