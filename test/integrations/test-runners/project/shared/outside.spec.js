const swallow = (path) => fetch(`https://api.test${path}`).catch(() => {})

const atImport = swallow('/at-import')
beforeAll(() => atImport.then(() => swallow('/before-all')))
afterAll(() => swallow('/after-all'))

let release, late

test('leaves work behind', () => {
  late = new Promise((resolve) => (release = resolve)).then(() => swallow('/late'))
})

// A page cannot tell whose work it is, so there it waits until no test is running.
describe('the next test', () => {
  afterAll(() => (release(), late))
  test('is not blamed', async () => {
    if (globalThis.process?.versions?.node) await (release(), late)
    expect(mock.requests()).toEqual([])
  })
})
