const isNode = Boolean(globalThis.process?.versions?.node)
const ASK = `
  fetch('https://api.test/user')
    .then((response) => response.text())
    .then((text) => require('node:worker_threads').parentPort.postMessage(text))`

function askFromThread(options) {
  const { Worker } = process.getBuiltinModule('node:worker_threads')
  const worker = new Worker(ASK, { ...options, eval: true })
  return new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject))
}

const checkWith = (name, share) => async () => {
  if (!isNode) return expect(mock.share()).rejects.toThrow('needs Node')
  mock.use(http.get('*/user', () => HttpResponse.text(name)))
  expect(await askFromThread(await share())).toBe(name)
  expect(mock).toHaveReceived('/user', { times: 1 })
}

for (const name of ['one', 'two']) {
  test.concurrent(
    name,
    checkWith(name, () => mock.share()),
    60_000,
  )
}

describe('a share from beforeAll', () => {
  let options
  beforeAll(async () => void (options = isNode && (await mock.share())))
  test(
    'follows the running test',
    checkWith('three', () => options),
    60_000,
  )
})
