// Runs the handlers of docs/recipes.md as they are printed there.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { example } from '../../support/example.js'
import { filesOfGuide, writeFiles } from '../../support/guide.js'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const { folder } = example('test/package/docs/project/.cache/recipes')
const files = filesOfGuide('recipes.md')

async function follow(t, name, edit = (code) => code) {
  const file = `mocks/${name}.js`
  writeFiles(folder, { [file]: edit(files[file]) })
  const recipe = await import(pathToFileURL(join(folder, file)))
  startMocking(t, recipe.handlers)
  return recipe
}

const ask = (path, init) => fetch(new URL(path, 'https://api.test'), init)
const json = async (...args) => (await ask(...args)).json()

test('sign in and refresh a token', async (t) => {
  const { session } = await follow(t, 'session')
  const signIn = (password) =>
    ask('/sign-in', { method: 'POST', body: JSON.stringify({ password }) })
  const statusWith = async ({ token }) =>
    (await ask('/me', { headers: { authorization: `Bearer ${token}` } })).status
  assert.deepEqual(
    [(await signIn('wrong')).status, (await ask('/refresh', { method: 'POST' })).status],
    [401, 401],
  )
  const first = await (await signIn('secret')).json()
  assert.equal(await statusWith(first), 200)
  session.value.token = 'newer'
  assert.equal(await statusWith(first), 401)
  assert.equal(await statusWith(await json('/refresh', { method: 'POST' })), 200)
})

test('page through a list', async (t) => {
  await follow(t, 'paging')
  const [first, last] = [await json('/books'), await json('/books?cursor=40')]
  assert.deepEqual(
    [first.items.length, first.next, last.items.length, last.next],
    [20, 20, 5, null],
  )
})

test('upload a file', async (t) => {
  await follow(t, 'uploads')
  const body = new FormData()
  body.set('photo', new File(['abc'], 'cat.png'))
  assert.deepEqual(await json('/photos', { method: 'POST', body }), { name: 'cat.png', size: 3 })
})

test('poll until a job is done', async (t) => {
  await follow(t, 'polling')
  for (const status of ['queued', 'running', 'done', 'done'])
    assert.deepEqual(await json('/jobs/1'), { status })
})

test('stream a chat answer', async (t) => {
  await follow(t, 'chat')
  const { body } = await ask('/chat', { method: 'POST' })
  assert.deepEqual(await Array.fromAsync(body.pipeThrough(new TextDecoderStream())), [
    'Hello',
    ' there',
    '!',
  ])
})

test('mock part of a real API', async (t) => {
  const { origin } = await untilEnd(
    t,
    startRealServer(() => Response.json({ isReal: true })),
  )
  await follow(t, 'staging', (code) => code.replaceAll('https://staging.test', origin))
  assert.deepEqual(
    await Promise.all(['recommendations', 'me', 'other'].map((path) => json(`${origin}/${path}`))),
    [['Emma'], { isReal: true, isAdmin: true }, { isReal: true }],
  )
})
