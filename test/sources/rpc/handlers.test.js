import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { create, createRegistry } from '@bufbuild/protobuf'
import { anyPack, SourceContextSchema, timestampDate } from '@bufbuild/protobuf/wkt'
import { Code, ConnectError, createClient } from '@connectrpc/connect'
import {
  createConnectTransport,
  createGrpcTransport,
  createGrpcWebTransport,
} from '@connectrpc/connect-node'
import { delay, group, HttpResponse } from 'standin'
import { rpc } from 'standin/rpc'
import { Library, LineSchema } from './.cache/library_pb.js'
import { library } from './library.js'
import { listen } from './support.js'

const { getBook, say, read, write, chat } = Library.method
const clientOf = (createTransport = createGrpcTransport, options) =>
  createClient(
    Library,
    createTransport({ baseUrl: 'https://library.test', httpVersion: '2', ...options }),
  )
const JSON_FORMAT = { useBinaryFormat: false }
const clients = () => [
  clientOf(),
  clientOf(createGrpcWebTransport),
  clientOf(createConnectTransport, JSON_FORMAT),
  clientOf(createConnectTransport, { useHttpGet: true }),
]
const all = async (stream) => {
  const texts = []
  for await (const { text } of stream) texts.push(text)
  return texts
}
async function* lines(...texts) {
  for (const text of texts) yield { text }
}
const signalled = () => {
  let resolve
  return Object.assign(new Promise((it) => (resolve = it)), { resolve })
}

test('a method that is left out gives seeded data, the same in every protocol', async (t) => {
  const server = listen(t, rpc.service(Library))
  const request = { id: '7', copyNumber: 3n }
  const [book, ...others] = await Promise.all(clients().map((it) => it.getBook(request)))
  for (const other of others) assert.deepEqual(other, book)
  assert.equal(book.id, '7')
  assert.equal(
    book.author.email,
    `${book.author.name.replace(' ', '.').toLowerCase()}@example.test`,
  )
  assert.equal(timestampDate(book.createdAt).getUTCFullYear(), 2023)
  assert.ok(book.format > 0 && book.tags.length > 1 && book.place.case && book.subtitle)
  assert.equal(book.sequel, undefined)

  const client = clientOf()
  assert.notEqual((await client.getBook({ id: '8' })).title, book.title)
  const page = await client.listBooks({})
  assert.deepEqual([page.books.length > 1, page.nextPageToken], [true, ''])
  assert.deepEqual([page.isSuccessful, page.errorMessage], [true, ''])
  assert.equal(new Set(await all(client.read({}))).size, 3)
  assert.equal((await all(client.chat(lines('a', 'b')))).length, 2)
  assert.match((await client.write(lines('a', 'b'))).text, /\w/)
  server.use(...rpc.service(Library, {}, { seed: 'other' }))
  assert.notEqual((await client.getBook(request)).title, book.title)
  server.verify()
})

test('conditions see the decoded message in every protocol, and of a stream the first', async (t) => {
  const server = listen(t, rpc.service(Library, library))
  const body = { copyNumber: '2', format: 'FORMAT_AUDIO', id: '' }
  server.use(
    rpc.method(getBook, () => ({ title: 'Audio' }), { body }),
    rpc.method(read, () => [{ text: 'listed' }], { body: { text: /^li/ } }),
    rpc.method(write, library.write, { body: { text: 'never' } }),
    rpc.method(chat, (heard) => heard, { body: { text: 'echo' } }),
  )
  for (const client of clients()) {
    assert.equal((await client.getBook({ copyNumber: 2n, format: 2 })).title, 'Audio')
    assert.notEqual((await client.getBook({ copyNumber: 2n })).title, 'Audio')
    assert.deepEqual(await all(client.read({ text: 'list' })), ['listed'])
    assert.equal((await client.write(lines('a', 'b'))).text, 'a+b')
    assert.deepEqual(await all(client.chat(lines('echo', 'b'))), ['echo', 'b'])
    assert.deepEqual(await all(client.chat(lines('a', 'echo'))), ['a!', 'echo!'])
  }
  server.verify()
})

test('a miss says how the decoded message differs', async (t) => {
  t.mock.method(console, 'error', () => {})
  const server = listen(t, [rpc.method(say, () => ({}), { body: { text: 'hello' } })])
  await assert.rejects(clientOf().say({ text: 'bye' }))
  assert.throws(() => server.verify(), /handlers\.test\.js.*body\.text is "bye"/s)
})

test('the journal holds decoded messages, and its conditions compare them', async (t) => {
  const server = listen(t, rpc.service(Library, library))
  const client = clientOf()
  await client.say({ text: 'hi' })
  await assert.rejects(client.say({ text: 'refuse' }))
  await assert.rejects(all(client.chat(lines('a', 'refuse'))))
  const status = { '@status': 'NotFound', message: 'Nö 100%' }
  assert.deepEqual(
    server.requests().map(({ decoded }) => decoded),
    [
      { request: { text: 'hi' }, response: { text: 'hi' } },
      { request: { text: 'refuse' }, response: status },
      { request: [{ text: 'a' }, { text: 'refuse' }], response: [{ text: 'a!' }, status] },
    ],
  )
  const count = (text) => server.requests('/library.v1.Library/Say', { body: { text } }).length
  assert.deepEqual([count('hi'), count('other')], [1, 0])
})

test('a cancellation and a reset each reach the resolver', async (t) => {
  const server = listen(t, [])
  for (const client of clients()) {
    for (const end of [(aborter) => aborter.abort(), () => server.reset()]) {
      const [aborter, ended] = [new AbortController(), signalled()]
      server.use(
        rpc.method(read, async function* (_, { signal }) {
          try {
            yield { text: 'one' }
            await new Promise((resolve) => signal.addEventListener('abort', resolve))
            yield* [{}, {}, {}]
            await delay('infinite')
          } finally {
            ended.resolve(signal.aborted)
          }
        }),
      )
      const stream = client.read({}, { signal: aborter.signal })[Symbol.asyncIterator]()
      await stream.next()
      end(aborter)
      await assert.rejects(all({ [Symbol.asyncIterator]: () => stream }))
      assert.equal(await ended, true)
      server.verify()
    }
  }
})

test('a deadline reaches the resolver, even if the client does not enforce it', async (t) => {
  const server = listen(t, [
    rpc.method(say, (_, { signal }) => setTimeout(2 ** 30, {}, { signal })),
  ])
  const response = await fetch('https://library.test/library.v1.Library/Say', {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'connect-timeout-ms': '1' },
    body: '{}',
  })
  assert.equal((await response.json()).code, 'deadline_exceeded')
  server.verify()
})

test('a call can be held by its decoded message', async (t) => {
  const server = listen(t, rpc.service(Library, library))
  const gate = server.hold('/library.v1.Library/Say', { body: { text: 'late' } })
  const client = clientOf()
  const reply = client.say({ text: 'late' })
  const held = await gate.next()
  assert.equal((await client.say({ text: 'early' })).text, 'early')
  assert.equal(server.requests()[0].outcome, 'pending')
  await held.release()
  assert.equal((await reply).text, 'late')
})

test('a group gives its base URL and middleware, and a class keeps its `this`', async (t) => {
  class Echo {
    suffix = '?'
    say({ text }) {
      return { text: text + this.suffix }
    }
  }
  const around = async (_, next) => (await next()).headers.set('x-group', 'yes')
  const server = listen(
    t,
    group({ baseUrl: 'https://library.test/v1', around }, rpc.service(Library, new Echo())),
  )
  let headers
  const client = clientOf(createGrpcTransport, { baseUrl: 'https://library.test/v1' })
  assert.equal((await client.say({ text: 'a' }, { onHeader: (it) => (headers = it) })).text, 'a?')
  assert.equal(headers.get('x-group'), 'yes')
  assert.equal(
    server.requests()[0].handler.info.header,
    'RPC https://library.test/v1/library.v1.Library/Say',
  )
})

test('a Response takes the place of the call', async (t) => {
  const gateway = () => new HttpResponse(null, { status: 503 })
  listen(t, rpc.service(Library, { say: gateway, read: gateway }))
  for (const client of clients()) {
    await assert.rejects(client.say({}), { code: Code.Unavailable })
    await assert.rejects(all(client.read({})), { code: Code.Unavailable })
  }
})

test('an Any of a type from elsewhere needs the registry only for JSON', async (t) => {
  const attachment = anyPack(SourceContextSchema, create(SourceContextSchema, { fileName: 'a' }))
  const registry = createRegistry(SourceContextSchema)
  const server = listen(t, [rpc.method(getBook, () => ({ attachment }))])
  assert.deepEqual((await clientOf().getBook({})).attachment, attachment)
  assert.deepEqual(server.requests()[0].decoded.response.attachment, {
    '@type': attachment.typeUrl,
  })
  server.use(rpc.method(getBook, () => ({ attachment }), { registry }))
  const client = clientOf(createConnectTransport, { ...JSON_FORMAT, jsonOptions: { registry } })
  assert.deepEqual((await client.getBook({})).attachment, attachment)
})

test('a reply of the wrong shape is INTERNAL, and verify() names the cause and the fix', async (t) => {
  t.mock.method(console, 'error', () => {})
  const server = listen(t, [])
  const client = clientOf()
  for (const [reply, message] of [
    [undefined, /reply is undefined\. Give an object/],
    [[], /reply is an array/],
    [create(LineSchema), /reply is a library\.v1\.Line/],
    [{ copy_number: 1n }, /no field "copy_number"\. Did you mean "copyNumber"\?/],
    [{ title: 1 }, /reply\.title: expected string, got 1/],
    [{ year: -1 }, /reply\.year: .*out of range/],
    [{ subtitle: { value: 'a' } }, /reply\.subtitle: expected string/],
    [{ author: { nmae: 'a' } }, /reply\.author has no field "nmae"/],
    [{ tags: 'a' }, /reply\.tags is "a"\. Give an array/],
    [{ tags: ['a', 2] }, /reply\.tags\[1\]: expected string, got 2/],
    [{ stockByBranch: { north: 'x' } }, /reply\.stockByBranch\.north: expected number/],
    [{ readers: { ada: {} } }, /the key "ada"\. Give keys of the type int64/],
    [{ format: 'FORMAT_PAPER' }, /Give a number: 0 for FORMAT_UNSPECIFIED, 1 for FORMAT_PAPER/],
    [{ createdAt: new Date() }, /timestampFromDate/],
    [{ shelf: 'a' }, /Write place: \{ case: 'shelf', value \}/],
    [{ place: 'a' }, /case is 'shelf' or 'borrower'/],
  ]) {
    server.use(rpc.method(getBook, () => reply))
    await assert.rejects(client.getBook({}), { code: Code.Internal, message })
    assert.throws(() => server.verify(), message)
    server.reset()
  }
  for (const [resolver, message] of [
    [() => ({ text: 'a' }), /streams its replies.*async function\*/],
    [() => [{}, new Response()], /A Response cannot follow a reply/],
    [() => JSON.parse('{'), /Library\/Read failed.*JSON/s],
  ]) {
    server.use(rpc.method(read, resolver))
    await assert.rejects(all(client.read({})), { code: Code.Internal })
    assert.throws(() => server.verify(), message)
    server.reset()
  }
  const loose = {
    copyNumber: '5',
    extra: { a: [1] },
    readers: { 1: {} },
    stockByBranch: { a: 1 },
    sequel: undefined,
  }
  server.use(
    rpc.method(getBook, () => loose),
    rpc.method(say, () => Promise.reject(new ConnectError('Meant'))),
  )
  assert.equal((await client.getBook({})).copyNumber, 5n)
  await assert.rejects(client.say({}), { code: Code.Unknown })
  server.verify()
})

test('bad arguments name the cause and the fix', () => {
  for (const [declare, message] of [
    [
      () => rpc.service(Library, { getBok() {} }),
      /has no method "getBok"\. Did you mean "getBook"\?/,
    ],
    [() => rpc.service(Library, { baseUrl: '/' }), /Options come third/],
    [() => rpc.service(Library, { say: {} }), /Library\/Say must be a function/],
    [() => rpc.service(Library, () => {}), /takes an object of resolvers/],
    [() => rpc.service(Library, {}, { baseURL: '/' }), /Did you mean "baseUrl"/],
    [() => rpc.service(Library, {}, { baseUrl: 'library.test:1' }), /start a base URL with "https/],
    [() => rpc.service(Promise.resolve(Library)), /Await it first/],
    [() => rpc.service({}), /rpc\.loadService/],
    [() => rpc.method(Library.method.Say, () => {}), /got undefined.*lower camel case/],
    [() => rpc.method(say, () => {}, { times: 0 }), /"times"/],
  ])
    assert.throws(declare, message)
})

test('explore() tries a fault and both orders of two calls', async (t) => {
  const server = listen(t, rpc.service(Library, library))
  const seen = new Set()
  await server.explore(
    async () => {
      const [client, order] = [clientOf(), []]
      const note = (it) => order.push(it.text ?? it.id ?? Code[it.code])
      const calls = [client.say({ text: 'a' }), client.getBook({ id: 'b' })]
      await Promise.all(calls.map((it) => it.then(note, note)))
      seen.add(order.join())
    },
    { faults: [503] },
  )
  for (const order of ['a,b', 'b,a', 'a,Unavailable'])
    assert.ok(seen.has(order), [...seen].join(' '))
})

test("a stream's decoded messages count toward the journal's maxBytes", async (t) => {
  const long = Array(10).fill({ text: 'a'.repeat(1000) })
  const server = listen(t, [rpc.method(read, () => long)], { journal: { maxBytes: 35_000 } })
  await all(clientOf().read({}))
  assert.equal(server.requests().length, 1)
  await all(clientOf().read({}))
  assert.throws(() => server.requests(), { code: 'ERR_STANDIN_JOURNAL_INCOMPLETE' })
})
