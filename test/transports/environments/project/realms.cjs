// The body of many test files that run in one process. Each counts the earlier ones still in memory.
const nodeHttp = require('node:http')
const { http, HttpResponse } = require('standin')
const { setupServer } = require('standin/node')

const node = process.getBuiltinModule('node:vm').runInThisContext('globalThis')
// A list of Node's realm: one of this file's would keep the file alive.
const earlier = [...(node.realms ??= new node.Array())]
node.realms.push(new node.WeakRef(Object.prototype))

const server = setupServer(http.get('*', () => HttpResponse.text('mocked')))
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterAll(() => server.close())

test('mocks', async () => {
  expect(await (await fetch('http://api.test')).text()).toBe('mocked')
  const response = await new Promise((resolve) => nodeHttp.get('http://api.test', resolve))
  expect(response.resume().statusCode).toBe(200)
})

test('earlier files have been freed', async () => {
  // Handles close between turns.
  for (let pass = 0; pass < 4; pass++) {
    await new Promise((resolve) => node.setImmediate(resolve))
    node.gc()
  }
  // A leak keeps all nine. The margin is for a collector that is late with one or two.
  expect(earlier.filter((realm) => realm.deref()).length).toBeLessThan(6)
})
