import assert from 'node:assert/strict'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { create, toBinary } from '@bufbuild/protobuf'
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt'
import { createClient } from '@connectrpc/connect'
import { createConnectTransport } from '@connectrpc/connect-node'
import { loadSync } from '@grpc/proto-loader'
import { rpc } from 'standin/rpc'
import { Library } from './.cache/library_pb.js'
import { call, grpcClient, here, listen, loadDefinition } from './support.js'

const NAME = 'library.v1.Library'
const SET = here('.cache/library.binpb')

for (const [name, source] of Object.entries({
  'the path of a descriptor set': SET,
  'its URL': pathToFileURL(SET),
  'its bytes': readFileSync(SET),
  'a descriptor set in JSON': here('.cache/library.json'),
  'a package definition': loadDefinition(),
  'a package definition with keepCase': loadDefinition({ keepCase: true }),
})) {
  test(`${name} answers as generated code does`, async (t) => {
    const server = listen(t, rpc.service(Library))
    const options = {
      baseUrl: 'https://library.test',
      httpVersion: '2',
      useBinaryFormat: false,
      useHttpGet: true,
    }
    const ask = async () => [
      await call(grpcClient(t, 'library.test:1'), 'getBook', { id: '7' }),
      await createClient(Library, createConnectTransport(options)).getBook({ copyNumber: 4n }),
      server.requests().map(({ decoded }) => decoded),
    ]
    const expected = await ask()
    server.reset()
    server.use(...rpc.service(await rpc.loadService(source, NAME)))
    assert.deepEqual(await ask(), expected)
  })
}

test('a set in JSON is read however it was saved, and a binary one is not taken for JSON', async () => {
  const json = readFileSync(here('.cache/library.json'), 'utf8')
  const utf16 = Buffer.from(`\uFEFF${json}`, 'utf16le')
  const saved = [Buffer.from(`\uFEFF${json}`), Buffer.from(`\r\n ${json}`), utf16]
  for (const bytes of [...saved, Buffer.from(utf16).swap16()])
    assert.equal((await rpc.loadService(bytes, NAME)).typeName, NAME)

  const file = [{ name: 'a'.repeat(116), service: [{ name: 'S' }] }]
  const binary = toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file }))
  assert.equal(String.fromCharCode(binary[0], binary[1]), '\n{')
  assert.equal((await rpc.loadService(binary, 'S')).typeName, 'S')
})

test("a package definition's names resolve as in the .proto file", async () => {
  mkdirSync(here('.cache/odd'), { recursive: true })
  writeFileSync(
    here('.cache/odd/odd.proto'),
    `syntax = "proto2";
    message Author { required string name = 1; }
    message Shelf { map<string, Author> author = 1; optional Author owner = 2; }
    service Odd { rpc Get(Shelf) returns (Shelf); }`,
  )
  const { author, owner } = (await rpc.loadService(loadSync(here('.cache/odd/odd.proto')), 'Odd'))
    .method.get.output.field
  assert.deepEqual(
    [author.fieldKind, author.message.typeName, owner.message.typeName],
    ['map', 'Author', 'Author'],
  )
})

test('a bad source names the cause and the fix', async () => {
  for (const [source, name, message] of [
    [SET, 'Library', /has no service "Library"\. Did you mean "library\.v1\.Library"\?/],
    [SET, undefined, /has no service undefined\. It has: library\.v1\.Library/],
    [here('.cache/bare.binpb'), NAME, /people\.proto.*--include_imports/],
    [here('proto/library.proto'), NAME, /does not parse \.proto files.*proto-loader/],
    [here('library.js'), NAME, /library\.js is not a descriptor set/],
    [new Uint8Array(), NAME, /holds no file/],
    [here('none.binpb'), NAME, /There is no such file/],
    [{}, NAME, /but got a plain object/],
  ])
    await assert.rejects(rpc.loadService(source, name), message)
})
