import assert from 'node:assert/strict'
import { once } from 'node:events'
import { connect } from 'node:net'
import { describe, it } from 'node:test'
import { deferred, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { handlersFile, serve } from '../../support/serve.js'

const greeting = (text) => `export const greeting: string = '${text}'`
const project = (list = '', preamble = '') => ({
  'handlers.ts': handlersFile(
    `http.get('/', () => new Response(greeting)), ${list}`,
    `import { greeting } from './greeting'\n${preamble}`,
  ),
  'greeting.ts': greeting('one'),
})

describe('reloading', { concurrency: 2 }, () => {
  it('a broken edit keeps the last good mocks, and the next good one counts', async (t) => {
    const server = await serve(t, ['handlers.ts'], project())
    for (const [content, problem] of [
      ['export const greeting = ;', /SyntaxError: greeting.ts:1:25: Unexpected token/],
      [`${greeting('no')}\nthrow new TypeError('Oh')`, /at .*greeting.ts:2:7/],
      [`${greeting('no')}\nprocess.exit(3)`, /ended their process while loading, with code 3/],
      [`export { greeting } from './later'`, /Cannot find module .*later/],
    ]) {
      server.write('greeting.ts', content)
      await server.line(/Not reloaded after a change to greeting.ts. The last good mocks stay/)
      await server.line(problem)
      assert.equal(await server.text('/'), 'one')
    }
    server.write('later/index.ts', greeting('two'))
    await server.line(/^Reloaded after a change to later.index.ts: 1 handler\.$/)
    assert.equal(await server.text('/'), 'two')
  })

  it('an edit that never finishes loading is overtaken by the next', async (t) => {
    const server = await serve(t, ['handlers.ts'], project())
    server.write('greeting.ts', `${greeting('no')}\nconsole.log('looping')\nfor (;;);`)
    await server.line(/^looping$/)
    assert.equal(await server.text('/'), 'one')
    server.write('greeting.ts', greeting('two'))
    await server.line(/^Reloaded/)
    assert.equal(await server.text('/'), 'two')
  })

  it('a request that is under way is answered, and streams and old processes end', async (t) => {
    const [arrived, released] = [deferred(), deferred()]
    const gate = await untilEnd(
      t,
      startRealServer(() => (arrived.resolve(), released)),
    )
    const server = await serve(
      t,
      ['handlers.ts'],
      project(
        `http.get('/slow', async () => (await fetch('${gate.origin}'), new Response(greeting))),
      http.get('/own-port', () => Response.json(own.address().port)),
      sse('/events', ({ client }) => client.send({ data: greeting })),
      ws.link('/chat').addEventListener('connection', () => {})`,
        `import { createServer } from 'node:net'\nconst own = createServer().listen(0, '127.0.0.1')`,
      ),
    )
    // Only the end of the old process closes this.
    const held = connect(Number(await server.text('/own-port')), '127.0.0.1').resume()
    const socket = new WebSocket(`${server.origin}/chat`)
    await Promise.all([once(socket, 'open'), once(held, 'connect')])
    const events = await fetch(`${server.origin}/events`)
    const endings = [once(socket, 'close'), assert.rejects(events.text())]
    const processEnd = new Promise((resolve) => held.on('error', () => {}).on('close', resolve))
    const idle = connect(server.port, '127.0.0.1')
    idle.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')
    await once(idle, 'data')
    endings.push(once(idle, 'close'))
    const slow = server.text('/slow')
    await arrived

    server.write('greeting.ts', greeting('two'))
    await server.line(/^Reloaded/)
    released.resolve(new Response())
    assert.deepEqual([await slow, await server.text('/')], ['one', 'two'])
    await Promise.all([...endings, processEnd])
  })

  it('a busy client loses no request to a reload', async (t) => {
    const server = await serve(t, ['handlers.ts'], project())
    const keptAlive = async () => (await fetch(server.origin)).text()
    const answers = new Set([await keptAlive()])
    server.write('greeting.ts', greeting('two'))
    while (!answers.has('two')) answers.add(await keptAlive())
    assert.deepEqual([...answers], ['one', 'two'])
  })

  it('a file that the mocks read is watched, unless they write it themselves', async (t) => {
    const server = await serve(t, ['handlers.js'], {
      'handlers.js': handlersFile(
        `http.get('/', () => new Response(fixture + loads))`,
        `import { readFileSync, writeFileSync } from 'node:fs'
      const fixture = readFileSync('fixture.txt', 'utf8')
      const loads = Number(readFileSync('loads.txt', 'utf8')) + 1
      writeFileSync('loads.txt', String(loads))`,
      ),
      'fixture.txt': 'a',
      'loads.txt': '0',
    })
    server.write('fixture.txt', 'b')
    assert.match(await server.line(/^Reloaded/), /fixture.txt/)
    assert.equal(await server.text('/'), 'b2')
  })

  it('mocks that end their process are started again', async (t) => {
    const server = await serve(
      t,
      ['handlers.ts', '--no-watch'],
      project(`http.get('/exit', () => process.exit(4))`),
    )
    await assert.rejects(server.text('/exit'))
    await server.line(/ended their process, with code 4/)
    assert.equal(await server.text('/'), 'one')
  })

  for (const [signal, code] of Object.entries({ SIGINT: 0, SIGTERM: 0, SIGKILL: null })) {
    it(`${signal} leaves no process behind`, async (t) => {
      const server = await serve(t, ['handlers.ts'], project('', 'setInterval(() => {}, 1000)'))
      // The output closes only once every process that shares it has ended.
      assert.equal(await server.stop(signal), code)
      assert.deepEqual(server.stderr, [])
    })
  }
})
