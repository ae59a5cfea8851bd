// What add-ons call. Each case also runs against the msw that has it.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { FetchInterceptor } from '@mswjs/interceptors/fetch'
import * as msw2 from 'msw2'
import * as msw2Node from 'msw2/node'
import * as msw3 from 'msw3'
import * as msw3Passthrough from 'msw3/utils/passthrough'
import { startRealServer } from '../../support/real-server.js'
import { importStandin } from '../../support/standin.js'
import { clients } from './clients.js'

const standin = { ...(await importStandin()), ...(await importStandin('/node')) }
const URL = 'https://api.test/user'

for (const [name, library] of Object.entries({ msw: { ...msw2, ...msw2Node }, standin })) {
  const { http, HttpResponse, passthrough, bypass, handleRequest, onUnhandledRequest } = library
  const answer = (text, options) => http.all('*', () => HttpResponse.text(text), options)

  describe(`${name}: handleRequest`, () => {
    async function trace(handlers, request = new Request(URL), strategy = 'bypass') {
      const seen = []
      const emitter = {
        emit(event, { request: emitted, requestId }) {
          assert.deepEqual([emitted, requestId], [request, 'id'])
          seen.push(event.replace('request:', ''))
        },
      }
      await handleRequest(request, 'id', handlers, { onUnhandledRequest: strategy }, emitter, {
        resolutionContext: { baseUrl: 'https://api.test' },
        onPassthroughResponse: () => seen.push('passed'),
        onMockedResponse: (_, { handler }) => seen.push(`mocked by ${handlers.indexOf(handler)}`),
      }).then(
        async (response) => response && seen.push(await response.text()),
        () => seen.push('rejected'),
      )
      return seen.join(', ')
    }

    test('gives the first response, with paths resolved against baseUrl', async () => {
      const byPath = http.get('/:name', ({ params }) => HttpResponse.text(params.name))
      assert.equal(
        await trace([http.get('*', () => {}), byPath, answer('late')]),
        'start, match, mocked by 1, end, user',
      )
    })

    test('passes on passthrough, on bypass and on no response', async () => {
      assert.equal(await trace([http.get('*', passthrough), answer('')]), 'start, end, passed')
      assert.equal(await trace([answer('')], bypass(URL)), 'start, end, passed')
      assert.equal(await trace([http.get('*', () => {})]), 'start, end, passed')
    })

    test('applies the strategy to an unhandled request', async (t) => {
      const logged = t.mock.method(console, 'error', () => {})
      assert.equal(await trace([]), 'start, unhandled, end, passed')
      assert.equal(await trace([], undefined, 'error'), 'start, rejected')
      assert.equal(
        await trace([], new Request(`${URL}.css`), 'error'),
        'start, unhandled, end, passed',
      )
      assert.equal(logged.mock.callCount(), 1)
    })

    test('rejects with what a resolver throws', async () => {
      assert.equal(
        await trace([http.get('*', () => Promise.reject(new Error()))]),
        'start, unhandledException, rejected',
      )
    })
  })

  test(`${name}: onUnhandledRequest warns by default, and rejects on an error`, async (t) => {
    const warned = t.mock.method(console, 'warn', () => {})
    t.mock.method(console, 'error', () => {})
    const apply = (strategy) => onUnhandledRequest(new Request(URL), strategy)
    await apply()
    await apply('bypass')
    await apply((_, print) => print.warning())
    assert.equal(warned.mock.callCount(), 2)
    for (const strategy of ['error', (_, print) => print.error(), 'eror'])
      await assert.rejects(apply(strategy))
  })

  describe(`${name}: a subclass of SetupApi`, () => {
    class AddOn extends library.SetupApi {
      async ask(url = URL) {
        const handlers = this.handlersController.currentHandlers()
        const options = { onUnhandledRequest: 'bypass' }
        return (
          await handleRequest(new Request(url), 'id', handlers, options, this.emitter)
        )?.text()
      }
    }

    test('uses, restores and resets handlers', async () => {
      const addOn = new AddOn(answer('initial'))
      addOn.use(answer('once', { once: true }))
      assert.deepEqual([await addOn.ask(), await addOn.ask()], ['once', 'initial'])
      addOn.restoreHandlers()
      assert.deepEqual([await addOn.ask(), addOn.listHandlers().length], ['once', 2])
      addOn.restoreHandlers()
      addOn.resetHandlers()
      assert.equal(await addOn.ask(), 'initial')
    })

    test('may have events of its own', (t) => {
      const warned = t.mock.method(console, 'warn', () => {}).mock
      new AddOn().events.on('page:opened', () => {})
      assert.equal(warned.callCount(), 0)
    })

    test('offers handlers the cookies that they set', async () => {
      const addOn = new AddOn(
        http.get('*/login', () => new HttpResponse('', { headers: { 'set-cookie': 'id=7' } })),
        http.get('*', ({ cookies }) => HttpResponse.text(cookies.id)),
      )
      await addOn.ask('https://cookies.test/login')
      assert.equal(await addOn.ask('https://cookies.test/me'), '7')
    })

    // The emitter of msw 2.15 drops what its own handleRequest emits.
    if (name !== 'standin') return
    test('emits events until it is disposed of', async () => {
      const addOn = new AddOn(answer(''))
      const seen = []
      addOn.events.on('request:match', ({ request }) => seen.push(request.url))
      addOn.events.on('custom', ({ data }) => seen.push(data))
      await addOn.ask()
      addOn.emitter.emit(new MessageEvent('custom', { data: 1 }))
      addOn.dispose()
      await addOn.ask()
      assert.deepEqual(seen, [URL, 1])
    })
  })

  describe(`${name}: SetupServerApi`, () => {
    async function listen(t, ...handlers) {
      const real = await startRealServer(
        (request) => new Response(`real ${request.headers.get('x-added')}`),
      )
      const server = new library.SetupServerApi(handlers, [new FetchInterceptor()])
      t.after(real.close)
      t.after(() => server.close())
      server.listen({ onUnhandledRequest: 'error' })
      const text = async (client = 'fetch') => (await clients[client](real.origin)).text()
      return { server, text }
    }

    test('mocks through the interceptors that it is given, and no others', async (t) => {
      const { server, text } = await listen(t, answer('mocked'))
      assert.deepEqual([await text(), await text('node:http')], ['mocked', 'real null'])
      const within = server.boundary(() => (server.use(answer('inside')), text()))
      assert.deepEqual([await within(), await text()], ['inside', 'mocked'])
      assert.throws(() => server.listen())
      server.close()
      assert.equal(await text(), 'real null')
      server.listen()
      assert.equal(await text(), 'mocked')
    })

    test('refuses, fails and passes requests', async (t) => {
      t.mock.method(console, 'error', () => {})
      const { server, text } = await listen(t)
      await assert.rejects(text())
      server.use(http.get('*', () => HttpResponse.error()))
      await assert.rejects(text(), TypeError)
      server.use(
        http.get('*', ({ request }) => (request.headers.set('x-added', '1'), passthrough())),
      )
      const observed = new Promise((resolve) => server.events.on('response:bypass', resolve))
      assert.equal(await text(), 'real 1')
      assert.equal(await (await observed).response.text(), 'real 1')
    })
  })
}

test('SetupServerApi refuses interceptor classes', () => {
  assert.throws(() => new standin.SetupServerApi([], [FetchInterceptor]), /array of instances/)
})

test('cleanUrl and getCleanUrlString agree with msw', () => {
  const urls = [
    '/a',
    '/a?b=1#c',
    '/a#b?',
    '/a?',
    '/a/*?',
    'http://a.test:80/b?c?',
    '/u/:id?',
    '/u/:id?/x?y=1',
    '/u/:id??x=1',
    '/u/:id?#x',
    '/u/:id?x=1',
    '/u/:a?/:b?',
    '/u/:a.:b?',
    'http://a.test:80?',
    '/u/x:id?',
  ]
  assert.deepEqual(urls.map(standin.cleanUrl), urls.map(msw2.cleanUrl))
  assert.deepEqual(urls.map(standin.getCleanUrlString), urls.map(msw3.getCleanUrlString))
})

test('the marks of passthrough and bypass are msw’s', async () => {
  const ours = await importStandin('/utils/passthrough')
  assert.equal(ours.REQUEST_INTENTION_HEADER_NAME, msw3Passthrough.REQUEST_INTENTION_HEADER_NAME)
  assert.deepEqual(ours.RequestIntention, { ...msw3Passthrough.RequestIntention })
  assert.ok(ours.isPassthroughResponse(msw3.passthrough()))
  assert.ok(msw3.isPassthroughResponse(ours.passthrough()))
  assert.ok(!ours.isPassthroughResponse(Response.redirect(URL)))
  assert.equal(standin.bypass(URL).headers.get('accept'), msw3.bypass(URL).headers.get('accept'))
})
