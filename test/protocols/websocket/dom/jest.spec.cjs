const { ws } = require('../../../../dist/index.cjs')
const { setupServer } = require('../../../../dist/node.cjs')

for (const [title, check] of Object.entries(require('./checks.cjs'))) test(title, check)

test('fake timers', async () => {
  jest.useFakeTimers()
  const link = ws.link('/feed')
  const server = setupServer(link.addEventListener('connection', () => link.broadcast('hello')))
  server.listen()
  const event = await new Promise((resolve) => (new WebSocket('/feed').onmessage = resolve))
  server.close()
  jest.useRealTimers()
  expect(event).toBeInstanceOf(MessageEvent)
  expect(event.data).toBe('hello')
})
