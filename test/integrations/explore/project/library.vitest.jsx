import { Collection } from '@msw/data'
import { act, cleanup, render, screen } from '@testing-library/react'
import userEvent from '@testing-library/user-event'
import { http, HttpResponse, state } from 'standin'
import { setupMocks } from 'standin/vitest'
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import * as apps from './apps.jsx'
import { CASES, handlers, prove } from './cases.js'

const mock = setupMocks(handlers)
afterEach(cleanup)

function opener(user) {
  return (name, isFixed) => {
    cleanup()
    const App = apps[name]
    render(<App isFixed={isFixed} />)
    return {
      type: (text) => user.type(screen.getByRole('textbox'), text),
      click: () => user.click(screen.getByRole('button')),
      read: () => screen.getByRole('status').textContent,
    }
  }
}

for (const name of Object.keys(CASES)) {
  test(`${name}: the bug is found, and its fixed twin passes`, () =>
    prove(mock, name, opener(userEvent.setup())))
}

test('a bug is found under fake timers', async () => {
  vi.useFakeTimers()
  // Testing Library advances a fake clock only through this global.
  vi.stubGlobal('jest', vi)
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals())
  await prove(mock, 'Search', opener(userEvent.setup({ advanceTimers: vi.advanceTimersByTime })))
})

test('requests overlap across a debounce, however long the fake clock takes to advance', async () => {
  onTestFinished(() => void vi.useRealTimers())
  const debounced = async () => {
    vi.useFakeTimers()
    let shown
    const search = async (q) =>
      (shown = await (await fetch(`https://api.test/search?q=${q}`)).json())
    setInterval(() => {}, 16)
    for (const query of ['a', 'ab']) {
      setTimeout(search, 300, query)
      await vi.advanceTimersByTimeAsync(500)
    }
    await mock.idle()
    vi.useRealTimers()
    expect(shown).toBe('found ab')
  }
  await expect(mock.explore(debounced, { faults: false })).rejects.toThrow(CASES.Search.story)
})

test('an endless animation does not keep the answers from coming', async () => {
  let timer
  const draw = () => (timer = setTimeout(draw, 20))
  onTestFinished(() => clearTimeout(timer))
  draw()
  const test = () => (opener()('Spinner', true), mock.idle())
  expect(await mock.explore(test)).toEqual({ runs: 3, complete: true })
})

test('a test may wait for the page in place of idle()', async () => {
  const exploration = await mock.explore(async () => {
    opener()('Spinner', true)
    await screen.findByText(/found me|failed/)
  })
  expect(exploration).toEqual({ runs: 3, complete: true })
})

test('a held request shows the loading state', async () => {
  const gate = mock.hold('GET /search')
  const { read } = opener()('Spinner', true)
  const call = await gate.next()
  expect(read()).toBe('loading')
  await act(call.release.bind(call))
  expect(read()).toBe('found me')
})

test.fails('a request that is still held fails its test', async () => {
  const gate = mock.hold()
  opener()('Spinner', true)
  await gate.next()
})

describe('state', () => {
  const db = state(() => ({ todos: [] }))
  beforeAll(() => void db.value.todos.push('first'))

  test.concurrent.each(['a', 'b', 'c'])(
    'test %s has its own copy of what beforeAll made',
    async (name) => {
      mock.use(
        http.post('https://api.test/todos', async ({ request }) => {
          db.value.todos.push(await request.text())
          return HttpResponse.json(db.value.todos)
        }),
      )
      const response = await fetch('https://api.test/todos', { method: 'POST', body: name })
      expect([await response.json(), db.value.todos]).toEqual([
        ['first', name],
        ['first', name],
      ])
    },
  )

  const users = state(() => new Collection({ schema: z.object({ name: z.string() }) }))

  test.each(['Ada', 'Grace'])('%s is alone in a collection of @msw/data', async (name) => {
    mock.use(http.get('https://api.test/users', () => HttpResponse.json(users.value.all())))
    await users.value.create({ name })
    expect(await (await fetch('https://api.test/users')).json()).toEqual([{ name }])
  })
})
