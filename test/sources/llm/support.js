import { startMocking } from '../../support/mocking.js'
import { importStandin } from '../../support/standin.js'

export const { llm } = await importStandin('/llm')

/** Listens strictly, and keeps the warnings off the console. */
export function mocking(t, handlers) {
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  return { ...startMocking(t, handlers), warnings }
}

export const post = (url, body, init) =>
  fetch(url, { method: 'POST', body: JSON.stringify(body), ...init })

/** The `data` of each event, parsed, bar the `[DONE]` that ends some streams. */
export const eventsIn = (text) =>
  Array.from(text.matchAll(/^data: (\{.*)$/gm), ([, data]) => JSON.parse(data))
