import assert from 'node:assert/strict'
import { createHook } from 'node:async_hooks'
import { setupServer } from 'standin/node'

/** Listens strictly until the test ends. `seen` lists what the handlers were shown. */
export function startMocking(t, handlers = [], options = { onUnhandledRequest: 'error' }) {
  const server = setupServer(...handlers)
  const seen = []
  server.events.on('request:start', ({ request }) => seen.push(`${request.method} ${request.url}`))
  const errors = t.mock.method(console, 'error', () => {}).mock
  server.listen(options)
  t.after(() => server.close())
  return { ...server, seen, errors }
}

/** Closes a server from `real-server.js` when the test ends. */
export async function untilEnd(t, starting) {
  const real = await starting
  t.after(() => real.close())
  return real
}

/** The DNS look-ups and system sockets that `work` causes. */
export async function networkUseOf(work) {
  const used = []
  const hook = createHook({
    init: (_, type) => void (/^(TCP|TLS|GETADDRINFO|QUERY)/.test(type) && used.push(type)),
  }).enable()
  try {
    await work()
  } finally {
    hook.disable()
  }
  return used
}

/** A promise, and the function that resolves it. */
export function deferred() {
  let resolve
  return Object.assign(new Promise((settle) => (resolve = settle)), { resolve })
}

/** Runs `observe` without the library, then with everything passed through, and compares. */
export async function assertUnchanged(t, observe) {
  const expected = await observe()
  const server = startMocking(t, [], { onUnhandledRequest: 'bypass' })
  assert.deepEqual(await observe(), expected)
  assert.notDeepEqual(server.seen, [])
  server.close()
}
