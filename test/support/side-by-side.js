import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { format } from 'node:util'
import { startRealServer } from './real-server.js'

/**
 * Runs cases against one library: `standin`, `msw2` or `msw3`. Each needs a process of its own.
 * A case is a function, or a deliberate difference: `{ run, standin, msw }`, where `run` gives
 * the value that is expected of each side. `msw2` and `msw3` stand in for `msw` where they differ.
 */
export function runCases(name, library, topics) {
  for (const [topic, casesFor] of Object.entries(topics)) {
    describe(`${name}: ${topic}`, () => {
      for (const [title, spec] of Object.entries(casesFor(library))) {
        test(title, { timeout: 15_000 }, async (t) => {
          const context = createContext(t, name, library)
          if (typeof spec === 'function') return spec(context)
          const expectedOf = (side) => (side in spec ? spec[side] : spec.msw)
          assert.notDeepEqual([spec.standin, spec.standin], ['msw2', 'msw3'].map(expectedOf))
          assert.deepEqual(await spec.run(context), expectedOf(name))
        })
      }
    })
  }
}

function createContext(t, name, { setupServer }) {
  const printed = { warn: [], error: [] }
  for (const [level, lines] of Object.entries(printed)) {
    t.mock.method(console, level, (...args) => lines.push(format(...args)))
  }

  function listen(strategy, ...handlers) {
    const server = setupServer(...handlers)
    server.listen({ [name === 'msw3' ? 'onUnhandledFrame' : 'onUnhandledRequest']: strategy })
    t.after(() => server.close())
    return server
  }

  return {
    t,
    printed,
    listen,
    mock: (...handlers) => listen('error', ...handlers),
    async startReal(respond) {
      const real = await startRealServer(respond)
      t.after(real.close)
      return real
    },
  }
}
