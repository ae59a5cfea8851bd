// A test whose name starts with "fails" must fail, with the text after the colon in its error.
const text = async (path, init) => (await fetch(`https://api.test${path}`, init)).text()
const swallow = (path) => text(path).catch(() => {})

describe('failures', () => {
  test('passes before a miss', async () => expect(await text('/user')).toBe('default'))
  test('fails for a swallowed miss: the path has "usr", expected "user"', () => swallow('/usr'))
  test('passes after a miss', async () => expect(await text('/user')).toBe('default'))
  test('fails for a miss that is not awaited: /forgotten', () => void swallow('/forgotten'))

  test('fails for a miss before resetHandlers(): /hidden', async () => {
    await swallow('/hidden')
    mock.resetHandlers()
  })

  test('fails for a miss before reset(): /hidden', async () => {
    await swallow('/hidden')
    mock.reset()
  })

  test('fails for a resolver that throws: a bug in the resolver', async () => {
    mock.use(http.get('*/user', () => Promise.reject(new Error('a bug in the resolver'))))
    await text('/user')
  })

  test('passes if it verifies the miss itself', async () => {
    await swallow('/expected')
    expect(() => mock.verify()).toThrow('/expected')
    mock.reset()
    mock.verify()
  })

  describe('beforeEach', () => {
    beforeEach(() => swallow('/before-each'))
    test('fails for its hook: /before-each', () => {})
  })

  describe('afterEach', () => {
    afterEach(() => swallow('/after-each'))
    test('fails for its hook: /after-each', () => {})
  })
})

describe('isolation', () => {
  let pending

  test('changes everything', async () => {
    const headers = { 'set-cookie': 'id=1' }
    mock.use(
      http.get('*/user', () => HttpResponse.text('override', { headers })),
      http.get('*/slow', () => delay('infinite')),
    )
    expect(await text('/user', { credentials: 'include' })).toBe('override')
    pending = text('/slow').catch((error) => error.name)
  })

  test('finds none of it', async () => {
    // A Service Worker can end a request only as a network error.
    const isThroughWorker = Boolean(globalThis.navigator?.serviceWorker?.controller)
    expect(await pending).toBe(isThroughWorker ? 'TypeError' : 'AbortError')
    expect(mock.requests()).toEqual([])
    expect(await text('/user', { credentials: 'include' })).toBe('default')
    expect(mock.requests()[0].request.headers.get('cookie')).toBe(null)
  })

  describe('a hook', () => {
    beforeEach(() => mock.use(http.get('*/user', () => HttpResponse.text('hook'))))
    test('adds handlers for its test', async () => expect(await text('/user')).toBe('hook'))
  })

  describe('a service that was started before the test', () => {
    let call, answer
    beforeAll(() => {
      answer = new Promise((resolve) => (call = resolve)).then(() => text('/user'))
    })
    test('gets the handlers of the test', async () => {
      mock.use(http.get('*/user', () => HttpResponse.text('mine')))
      call()
      expect(await answer).toBe('mine')
    })
  })

  describe('a fake clock', () => {
    afterAll(() => void clock.useRealTimers())
    test('does not hold up the end of a test', async () => {
      clock.useFakeTimers()
      expect(await text('/user')).toBe('default')
    })
  })
})

describe('toHaveReceived', () => {
  const order = (body) =>
    text('/orders?token=hunter2', { method: 'POST', body: JSON.stringify(body) })
  const messageOf = (assertion) => {
    try {
      assertion()
    } catch (error) {
      return error.message
    }
  }
  const ORDER = 'POST https://api.test/orders?token=[redacted] (mocked)'

  test('counts what matches', async () => {
    await order({ id: 1 })
    await order({ id: 2 })
    expect(mock).toHaveReceived('POST /orders')
    expect(mock).toHaveReceived('/orders', { times: 2, body: { id: expect.any(Number) } })
    expect(mock).toHaveReceived('POST /orders', { times: 1, body: { id: 2 } })
    expect(mock).toHaveReceived('GET /user', { times: 0 })
    expect(mock).not.toHaveReceived('POST /orders', { body: { id: 3 } })
  })

  test('shows how the closest request differs', async () => {
    await order({ id: 1, size: 'S' })
    await order({ id: 2, size: 'M' })
    const body = { id: 2, size: 'L' }
    expect(messageOf(() => expect(mock).toHaveReceived('POST /orders', { body }))).toBe(
      `Expected the mock to have received POST /orders, but none matched.
The closest request, and how it differs:
  ${ORDER}
    - body.size is "M", expected "L"`,
    )
    expect(messageOf(() => expect(mock).toHaveReceived('PUT /order'))).toContain(
      '- the method is POST, expected PUT\n    - the path has "orders", expected "order"',
    )
  })

  test('lists what arrived', async () => {
    expect(() => expect(mock).toHaveReceived()).toThrow('No request arrived.')
    await order({})
    expect(() => expect(mock).toHaveReceived('/else')).toThrow(`These arrived:\n  ${ORDER}`)
    expect(() => expect(mock).not.toHaveReceived('/orders')).toThrow(
      `Expected the mock not to have received /orders, but 1 matched:\n  ${ORDER}`,
    )
    expect(() => expect(mock).toHaveReceived('/orders', { times: 2 })).toThrow(
      '2 times, but 1 matched',
    )
  })

  test('refuses bad input, under not too', () => {
    expect(() => expect({}).not.toHaveReceived('/a')).toThrow('checks a mock')
    expect(() => expect(mock).not.toHaveReceived('/a', { time: 1 })).toThrow('"times"?')
    expect(() => expect(mock).not.toHaveReceived('/a', { times: -1 })).toThrow('whole number')
  })
})
