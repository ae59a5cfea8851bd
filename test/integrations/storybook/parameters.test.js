// What `standin/storybook` makes of a story's context. test/integrations/storybook runs it in Storybook itself.
import assert from 'node:assert/strict'
import { afterEach, beforeEach, test } from 'node:test'
import { delay, http, HttpResponse } from 'standin'
import {
  applyRequestHandlers,
  getWorker,
  initialize,
  mswDecorator,
  mswLoader,
} from 'standin/storybook'
import { argsEnhancers } from 'standin/storybook/preview'

const answer = (path, text) => http.get(`https://api.test/${path}`, () => HttpResponse.text(text))
const askOne = (path) =>
  fetch(`https://api.test/${path}`).then(
    (response) => response.text(),
    (error) => (error.name === 'AbortError' ? 'aborted' : 'refused'),
  )
const ask = (...paths) => Promise.all(paths.map(askOne))
const setPreview = (parameters) => (globalThis.globalProjectAnnotations = { parameters })

async function show(parameters, more) {
  const story = new AbortController()
  const context = { id: 'a', parameters, abortSignal: story.signal, ...more }
  await mswLoader(context)
  return { context, leave: () => story.abort() }
}

let warn
beforeEach((t) => {
  t.mock.method(console, 'error', () => {})
  warn = t.mock.method(console, 'warn', () => {}).mock
  setPreview({})
  initialize({ onUnhandledRequest: 'error' }, [answer('initial', 'initial')])
})
afterEach(() => getWorker().close())

const a = answer('a', 'A')
const plain = { method: 'get', endpoint: 'https://api.test/a', handler: () => new Response('A') }
for (const [form, value] of Object.entries({
  'an array': [a],
  'nested arrays of plain objects': [[[plain]]],
  'one handler': a,
  '{ handlers }': { handlers: [a] },
  'named groups': { handlers: { one: a, two: [], three: null } },
  'a function of the args': ({ text }) => ({ handlers: [answer('a', text)] }),
})) {
  test(`a story gives its mocks as ${form}, under either name`, async () => {
    for (const name of ['msw', 'mocks']) {
      await show({ [name]: value }, { args: { text: 'A' } })
      assert.deepEqual(await ask('a', 'initial'), ['A', 'initial'])
      await show({})
      assert.deepEqual(await ask('a', 'initial'), ['refused', 'initial'])
    }
  })
}

test('the preview’s handlers stay beneath a story’s, whichever form each has', async () => {
  const forms = [(list) => list, (list) => ({ handlers: list }), (list) => () => list]
  for (const far of [...forms, (list) => ({ handlers: { far: list } })]) {
    for (const near of forms) {
      setPreview({ msw: far([answer('a', 'preview'), answer('b', 'preview')]) })
      await show({ msw: near([answer('a', 'story')]) })
      assert.deepEqual(await ask('a', 'b'), ['story', 'preview'])
    }
  }
  assert.equal(warn.callCount(), 0)
})

test('a story’s group outranks the preview’s others, and null removes a group or all', async () => {
  const groups = { first: answer('a', 'preview'), second: answer('b', 'preview') }
  setPreview({ msw: { handlers: groups } })
  await show({ msw: { handlers: { ...groups, second: null, own: answer('a', 'story') } } })
  assert.deepEqual(await ask('a', 'b'), ['story', 'refused'])
  await show({ msw: null })
  assert.deepEqual(await ask('a', 'b', 'initial'), ['refused', 'refused', 'initial'])
})

test('a story chooses a scenario, which ends with it', async () => {
  getWorker().scenarios({ outage: answer('initial', 'outage') })
  await show({ mocks: ({ state }) => ({ scenario: state }) }, { args: { state: 'outage' } })
  assert.deepEqual(await ask('initial'), ['outage'])
  await show({})
  assert.deepEqual(await ask('initial'), ['initial'])
})

test('another render keeps the journal and overrides, until an arg that was read changes', async () => {
  const mocks = (args) => [http.get('https://api.test/a', () => HttpResponse.text(args.read))]
  const { context } = await show({ mocks }, { args: { read: '1', unread: 1 } })
  assert.ok(context.mocks === getWorker() && context.msw === getWorker())
  context.mocks.use(answer('b', 'B'))
  assert.deepEqual(await ask('a'), ['1'])

  await mswLoader({ ...context, args: { read: '1', unread: 2 } })
  assert.deepEqual([await ask('b'), context.mocks.requests().length], [['B'], 2])
  await mswLoader({ ...context, args: { read: '2', unread: 2 } })
  assert.deepEqual(await ask('a', 'b'), ['2', 'refused'])
})

test('leaving a story aborts its requests, and lets no retry out', async () => {
  const never = http.get('https://api.test/never', () => delay('infinite'))
  const { leave } = await show({ mocks: [never, a] })
  const pending = ask('never')
  await ask('a')
  leave()
  assert.deepEqual([await pending, await ask('a')], [['aborted'], ['A']])
})

test('a story that is left late does not end the next one', async () => {
  const { leave } = await show({ mocks: [a] })
  await show({ mocks: [a] }, { id: 'b' })
  await ask('a')
  leave()
  assert.equal(getWorker().requests().length, 1)
})

test('stories with the same mocks share a docs page without a reset or a warning', async () => {
  const parameters = { mocks: [a] }
  await show(parameters, { viewMode: 'docs' })
  await ask('a')
  const { leave } = await show({ ...parameters }, { id: 'b', viewMode: 'docs' })
  leave()
  assert.deepEqual([getWorker().requests().length, warn.callCount()], [1, 0])
})

test('only a story with mocks of its own gets a frame, and no other story is touched', () => {
  const docs = Object.freeze({ story: Object.freeze({ inline: true, height: '2em' }) })
  const { parameters: preview } = setPreview({ docs, msw: [a] })
  const storyOf = (own) => {
    const parameters = { ...preview, ...own }
    argsEnhancers[0]({ parameters })
    return parameters.docs.story
  }
  assert.deepEqual(storyOf({ mocks: [] }), { inline: false, height: '2em' })
  assert.equal(storyOf({}).inline, true)
  assert.equal(storyOf({ msw: [], standin: { docsFrame: false } }).inline, true)
  assert.equal(storyOf({ standin: { docsFrame: true } }).inline, false)
})

test('mswDecorator and applyRequestHandlers mock at once', async () => {
  const context = { id: 'a', parameters: { msw: [a] } }
  assert.deepEqual(await mswDecorator(() => ask('a'), context), ['A'])
  applyRequestHandlers({ handlers: { b: answer('b', 'B') } })
  assert.deepEqual(await ask('a', 'b', 'initial'), ['refused', 'B', 'initial'])
})

test('applyRequestHandlers takes the story’s scenario off too', async () => {
  getWorker().scenarios({ outage: answer('initial', 'outage') })
  await show({ mocks: { scenario: 'outage' } })
  applyRequestHandlers([a])
  assert.deepEqual(await ask('a', 'initial'), ['A', 'initial'])
})

test('mswLoader, called as in msw-storybook-addon 3, says how to write it', () => {
  for (const setUp of [undefined, async () => getWorker()]) {
    assert.throws(() => mswLoader(setUp), /Write loaders: \[mswLoader\] without calling it/)
  }
})

test('initialize() again takes the place of the first, and accepts a worker’s options', async () => {
  const first = getWorker()
  initialize({ onUnhandledRequest: 'error', serviceWorker: { url: '/sw.js' } }, [a])
  assert.deepEqual([first.readyState, await ask('a', 'initial')], [0, ['A', 'refused']])
})

test('initialize() with a mistake leaves the running mocks alone', async () => {
  assert.throws(() => initialize({ onUnhandledRequests: 'error' }), /Did you mean/)
  assert.deepEqual(await ask('initial'), ['initial'])
})

test('a mistake in the parameters is refused at every render, with its cause', async () => {
  for (const [msw, message] of [
    [{ handler: [a] }, /parameters\.msw has no option "handler"/],
    [{ handlers: 'a' }, /must be an array of handlers, or an object of named groups/],
    [[a, undefined], /parameters\.msw.* takes handlers, but got undefined/],
    [async () => [a], /synchronous function of the args/],
    [{ scenario: 'outage' }, /There is no scenario "outage"/],
  ]) {
    const context = { id: 'a', parameters: { msw }, abortSignal: new AbortController().signal }
    await assert.rejects(mswLoader(context), message)
    await assert.rejects(mswLoader(context), message)
  }
})
