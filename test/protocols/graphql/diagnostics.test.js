import assert from 'node:assert/strict'
import { parse } from 'graphql'
import { runCases } from '../../support/side-by-side.js'
import { graphql, http, setupServer } from '../../support/standin.js'
import { ask, bodyOf, echo, ENDPOINT, post, says, upload } from './requests.js'

const EVERY_CONSTRUCT = `\uFEFF# a comment with { and "
  fragment Parts on Thing @keep { id, ...More @include(if: $a) ... on Other { b } ... { c } }
  query Every($a: [Int!]! = [1, -2], $b: In = { c: 1.5e-3, d: null } @note) @live {
    query: mutation(text: "} \\" \\u00e9 # \\\\", block: """ a \\""" } """, empty: "", e: ENUM) { ...Parts }
  }`

const diagnostics = () => ({
  async 'a miss names the operation and the handler to add'({ mock, printed }) {
    mock(graphql.link('http://elsewhere.test/graphql').mutation('Save', echo))
    assert.equal(
      await ask('mutation Save { a }', { variables: { password: 'hunter2' } }),
      'refused',
    )
    const [first, ...rest] = printed.error[0].split('\n')
    assert.match(first, /No handler matched mutation Save at POST http:\/\/api.test\/graphql/)
    assert.ok(rest.at(-1).includes(`graphql.link("${ENDPOINT}").mutation("Save", resolver)`))
    assert.doesNotMatch(printed.error[0], /hunter2/)
  },

  async 'a REST miss is still described as one'({ mock, printed }) {
    mock(graphql.query('A', echo))
    assert.equal(await bodyOf(post({ query: 'red shoes' })), 'refused')
    assert.match(printed.error[0], /http\.post\(/)
  },

  async 'at a link, any text that does not parse is a GraphQL error'({ mock, printed }) {
    mock(graphql.link(ENDPOINT).query('A', echo))
    const response = await post({ query: 'qeury A { a }' })
    assert.equal(response.status, 400)
    assert.match((await response.json()).errors[0].message, /^Syntax Error/)
    assert.match(printed.warn.join(), /not valid GraphQL/)
  },

  async 'the parser takes every construct, and gets to the end of any cut of it'({ mock }) {
    assert.equal(parse(EVERY_CONSTRUCT).definitions.length, 2)
    mock(graphql.link(ENDPOINT).query('Every', says('found')))
    assert.equal(await ask(EVERY_CONSTRUCT), 'found')
    for (let length = 1; length < EVERY_CONSTRUCT.length; length++) {
      const query = EVERY_CONSTRUCT.slice(0, length)
      assert.equal((await post({ query })).status, 400, query)
    }
  },

  async "an upload's map cannot reach a prototype"({ mock }) {
    mock(graphql.operation(echo))
    for (const path of ['__proto__.polluted', 'variables.constructor.prototype.polluted']) {
      const response = await upload({ query: '{a}', variables: {} }, { 0: [path] }, { 0: 'a' })
      assert.deepEqual([response.status, {}.polluted], [400, undefined])
    }
  },

  async 'the body is parsed once, however many handlers there are'({ t, mock }) {
    const others = Array.from({ length: 50 }, (_, at) => graphql.query(`Other${at}`, echo))
    mock(
      ...others,
      graphql.query('Wanted', () => new Response('found')),
    )
    const parseJson = t.mock.method(JSON, 'parse').mock
    assert.equal(await (await post({ query: 'query Wanted{a}' })).text(), 'found')
    assert.equal(parseJson.calls.filter((call) => /Wanted/.test(call.arguments[0])).length, 1)
  },

  async 'a binary upload is not waited for'({ mock }) {
    mock(graphql.operation(echo), http.post('*', says('stored')))
    const headers = { 'content-type': 'application/octet-stream' }
    // It never ends. `fetch` sends no head before the first chunk.
    const body = new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(1)) })
    const init = { method: 'POST', headers, body, duplex: 'half' }
    assert.deepEqual(await bodyOf(fetch(ENDPOINT, init)), { data: 'stored' })
  },

  'a handler knows where it was declared'() {
    for (const { info } of [graphql.query('A', echo), graphql.link('/').operation(echo)]) {
      assert.match(info.callFrame, /diagnostics\.test\.js/)
    }
  },

  'bad input says what to do'() {
    const mistakes = [
      [() => graphql.query(echo), /needs a function as its resolver/],
      [() => graphql.query(undefined, echo), /takes an operation's name.*got undefined/],
      [() => graphql.operation('A', echo), /needs a function as its resolver, but got "A"/],
      [() => graphql.query('query A {', echo), /cannot be parsed/],
      [() => graphql.query(parse('fragment F on T { a }'), echo), /has no operation/],
      [() => graphql.query('A', echo, { onse: true }), /Did you mean "once"/],
      [() => graphql.link(new URL(ENDPOINT)), /Pass its href/],
    ]
    for (const [make, message] of mistakes) assert.throws(make, { name: 'StandinError', message })
  },
})

runCases('standin', { setupServer }, { diagnostics })
