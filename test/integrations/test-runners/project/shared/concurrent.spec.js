const COUNT = 200
const CULPRIT = 77
const text = async (path) =>
  (await fetch(`https://api.test${path}`, { credentials: 'include' })).text()

let arrived = 0
let release
const everyone = new Promise((resolve) => (release = resolve))

for (let id = 0; id < COUNT; id++) {
  const name = id === CULPRIT ? 'fails alone: /missing' : `scope ${id}`
  const body = async () => {
    mock.use(
      http.get('*/login', () => HttpResponse.text('', { headers: { 'set-cookie': `id=${id}` } })),
      http.get('*/user', ({ cookies }) => HttpResponse.text(`${id} ${cookies.id}`), { once: true }),
    )
    await text('/login')
    // In Node none goes on until all are under way. In a page they take turns.
    if (++arrived === COUNT) release()
    if (globalThis.process?.versions?.node) await everyone

    if (id === CULPRIT) return text('/missing').catch(() => {})
    expect([await text('/user'), await text('/user')]).toEqual([`${id} ${id}`, 'default'])
    expect(mock).toHaveReceived('/user', { times: 2 })
    expect(mock.requests()).toHaveLength(3)
    expect(mock.listHandlers()).toHaveLength(4)
  }
  test.concurrent(name, body, 60_000)
}
