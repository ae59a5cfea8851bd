const isNode = Boolean(globalThis.process?.versions?.node)

test("another program gets the test's answer from a port", async () => {
  if (!isNode) return expect(mock.serve()).rejects.toThrow('needs Node')
  const { execFile } = process.getBuiltinModule('node:child_process')
  const { promisify } = process.getBuiltinModule('node:util')
  mock.use(http.get('*/user', () => HttpResponse.text('from this test')))
  const { url, close } = await mock.serve()
  const ask = `fetch('${url}/user').then((it) => it.text()).then(console.log)`
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', ask])
  await close()
  expect(stdout.trim()).toBe('from this test')
  expect(mock).toHaveReceived('/user', { times: 1 })
}, 60_000)
