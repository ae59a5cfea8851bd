// A subclass's reset(), restore() and dispose() decide when, and whether, the base class's part is done.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setImmediate } from 'node:timers/promises'
import { http, HttpHandler, HttpResponse } from 'standin'
import { deferred, startMocking } from '../../support/mocking.js'

const URL = 'https://api.test/a'
const get = async () => (await fetch(URL)).text()
const fallback = () => http.all('*', () => HttpResponse.text('fallback'))
const once = (Handler) => new Handler('GET', URL, () => HttpResponse.text('once'), { once: true })

function* count() {
  yield HttpResponse.text('1')
  yield HttpResponse.text('2')
}

test('without super, a handler is neither restored nor started again', async (t) => {
  class Stubborn extends HttpHandler {
    reset() {}
    restore() {}
  }
  const server = startMocking(t, [once(Stubborn), new Stubborn('GET', URL, count)])
  assert.deepEqual([await get(), await get()], ['once', '1'])
  server.restoreHandlers()
  server.resetHandlers()
  assert.equal(await get(), '2')
})

test('isUsed changes with the call of super', async (t) => {
  const seen = []
  class Watching extends HttpHandler {
    restore() {
      seen.push(this.isUsed)
      super.restore()
      seen.push(this.isUsed)
    }
  }
  const server = startMocking(t, [once(Watching)])
  await get()
  server.restoreHandlers()
  assert.deepEqual(seen, [true, false])
})

test('what a boundary restores stays used outside it', async (t) => {
  class ByFlag extends HttpHandler {
    restore() {
      this.isUsed = false
    }
  }
  const server = startMocking(t, [once(ByFlag), fallback()])
  await get()
  server.boundary(() => server.restoreHandlers())()
  assert.equal(await get(), 'fallback')
})

test('super.dispose() resolves after the clean-ups', async (t) => {
  const order = []
  const disposed = deferred()
  class Tidy extends HttpHandler {
    async dispose() {
      order.push('before')
      await super.dispose()
      disposed.resolve([...order, 'after'])
    }
  }
  const server = startMocking(t)
  server.use(
    new Tidy('GET', URL, function* ({ finalize }) {
      finalize(async () => order.push(await setImmediate('cleaned')))
      yield* count()
    }),
  )
  await get()
  server.resetHandlers()
  assert.deepEqual(await disposed, ['before', 'cleaned', 'after'])
})

test('in a boundary too, a handler is reset before the journal is cleared', async (t) => {
  const seen = []
  class Counting extends HttpHandler {
    reset() {
      seen.push(server.requests().length)
    }
  }
  const server = startMocking(t, [new Counting('GET', URL, count)])
  await server.boundary(async () => {
    await server.idle()
    await get()
    server.reset()
  })()
  assert.deepEqual(seen, [1])
})
