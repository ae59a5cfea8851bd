// With the rest of standin.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { eventsIn, llm, mocking, post } from './support.js'

const ask = (content) =>
  post('https://openai.test/v1/chat/completions', {
    model: 'm',
    stream: true,
    messages: [{ role: 'user', content }],
  })
const textOf = async (response) =>
  eventsIn(await response.text())
    .map((it) => it.choices[0].delta.content ?? '')
    .join('')

test('hold() keeps an answer waiting', async (t) => {
  const server = mocking(
    t,
    llm.chat(({ prompt }) => prompt),
  )
  const gate = server.hold('POST /v1/chat/completions')
  const asking = ask('Hi there')
  const call = await gate.next()
  assert.equal(server.requests()[0].outcome, 'pending')
  await call.release()
  assert.equal(await textOf(await asking), 'Hi there')
})

test('explore() starts a script afresh in each run, and shows no answer that was not sent', async (t) => {
  const server = mocking(t, llm.chat(['one']))
  const seen = []
  await server.explore(
    async () => {
      const asking = ask('Hi').then((it) => (it.ok ? textOf(it) : it.status))
      await server.idle()
      seen.push([await asking, server.requests()[0].decoded?.response?.text])
    },
    { faults: [500] },
  )
  assert.deepEqual(seen, [
    ['one', 'one'],
    [500, undefined],
  ])
})

test('no other import path has its code', () => {
  const holders = readdirSync(join(root, 'dist'), { recursive: true })
    .filter((file) => /\.[cm]?js$/.test(file))
    .filter((file) => readFileSync(join(root, 'dist', file), 'utf8').includes('llm.chat()'))
  assert.deepEqual(holders.sort(), ['llm.cjs', 'llm.mjs'])
})
