import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import * as msw3 from 'msw3'
import * as msw3Node from 'msw3/node'
import * as standin from '../../support/standin.js'

const URL = 'https://api.test/'
const text = async () => (await fetch(URL)).text()

for (const [name, library] of Object.entries({ msw3: { ...msw3, ...msw3Node }, standin })) {
  const { http, HttpHandler, getResponse, setupServer } = library

  describe(`${name}: the life cycle of a handler`, () => {
    test('a subclass hears each step', () => {
      const heard = []
      class Spy extends HttpHandler {
        constructor(path) {
          super('GET', path, () => {})
        }
        reset = () => void heard.push(`reset ${this.info.path}`)
        restore = () => void heard.push(`restore ${this.info.path}`)
        dispose = () => void heard.push(`dispose ${this.info.path}`)
      }
      const after = (action) => (action(), heard.splice(0).sort())
      const server = setupServer(new Spy('/initial'))
      assert.equal(server.readyState, 0)
      server.listen()
      assert.equal(server.readyState, 1)
      server.use(new Spy('/used'))

      assert.deepEqual(
        after(() => server.restoreHandlers()),
        ['restore /initial', 'restore /used'],
      )
      assert.deepEqual(
        after(() => server.resetHandlers()),
        ['dispose /used', 'reset /initial'],
      )
      const inside = after(server.boundary(() => server.resetHandlers(new Spy('/inside'))))
      assert.ok(!inside.includes('dispose /initial'))
      assert.deepEqual(
        after(() => server.resetHandlers(new Spy('/next'))),
        ['dispose /initial'],
      )
      assert.deepEqual(
        after(() => server.close()),
        ['dispose /next'],
      )
      assert.equal(server.readyState, 0)
    })

    test('the steps can be taken by hand', async () => {
      const ask = async (handler) => (await getResponse([handler], new Request(URL)))?.text()
      let cleanups = 0
      const counter = http.get('*', function* ({ finalize }) {
        finalize(() => void cleanups++)
        for (let count = 1; ; count++) yield new Response(count)
      })
      assert.deepEqual([await ask(counter), await ask(counter)], ['1', '2'])
      counter.reset()
      assert.equal(await ask(counter), '1')
      await counter.dispose()
      assert.deepEqual([cleanups, await ask(counter)], [2, '1'])

      const once = http.get('*', () => new Response('once'), { once: true })
      assert.deepEqual([await ask(once), await ask(once)], ['once', undefined])
      once.restore()
      assert.equal(await ask(once), 'once')
    })

    test('close() starts a generator again', async (t) => {
      const server = setupServer(
        http.get('*', function* () {
          yield new Response('first')
          yield new Response('second')
        }),
      )
      t.after(() => server.close())
      server.listen()
      await text()
      server.close()
      server.listen()
      assert.equal(await text(), 'first')
    })
  })
}

test('a step in one boundary leaves the state of another alone', async (t) => {
  class Subclass extends standin.HttpHandler {
    restore() {
      super.restore()
    }
  }
  const once = new Subclass('GET', '*', () => new Response('once'), { once: true })
  const server = standin.setupServer(
    once,
    standin.http.get('*', () => new Response('spent')),
  )
  server.listen()
  t.after(() => server.close())
  await text()
  const restoreAndAsk = server.boundary(() => (server.restoreHandlers(), text()))
  assert.deepEqual([await restoreAndAsk(), await text()], ['once', 'spent'])
})

test('a step that throws is reported, and the other handlers still get theirs', (t) => {
  const logged = t.mock.method(console, 'error', () => {})
  const [broken, sound] = [() => assert.fail(), t.mock.fn()].map((dispose) =>
    Object.assign(
      standin.http.get('*', () => {}),
      { dispose },
    ),
  )
  const server = standin.setupServer()
  server.use(broken, sound)
  server.resetHandlers()
  assert.equal(sound.dispose.mock.callCount(), 1)
  assert.match(logged.mock.calls[0].arguments.join(' '), /dispose\(\) threw/)
})
