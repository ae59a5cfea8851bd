// The set-up of Create React App: jsdom, and a fetch polyfill over XHR.
require('whatwg-fetch')
const axios = require('axios')
const { rest, setupServer } = require('standin/legacy')

const server = setupServer(
  rest.post('/login', (req, res, ctx) =>
    res(ctx.cookie('user', req.body.name), ctx.delay(1), ctx.json({ name: req.body.name })),
  ),
  rest.post('/upload', ({ body }, res, ctx) => res(ctx.json([body.tag, body.file.name]))),
  rest.get('/me', (req, res, ctx) => res(ctx.json(req.cookies))),
  rest.get('/cut', (req, res) => res.networkError('cut')),
)

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterAll(() => server.close())

const clients = {
  axios: async (url, method, data, headers) => (await axios({ url, method, data, headers })).data,
  fetch: async (url, method, body, headers) => (await fetch(url, { method, body, headers })).json(),
}

for (const [name, send] of Object.entries(clients)) {
  test(`${name}: JSON and cookies`, async () => {
    const headers = { 'content-type': 'application/json' }
    expect(await send('/login', 'POST', '{"name":"Zoë"}', headers)).toEqual({ name: 'Zoë' })
    expect(await send('/me', 'GET')).toEqual({ user: 'Zoë' })
    expect(document.cookie).toBe('user=Zo%C3%AB')
  })

  test(`${name}: a form`, async () => {
    const form = new FormData()
    form.append('tag', 'a')
    form.append('file', new File(['1,2'], 'a.csv'))
    expect(await send('/upload', 'POST', form)).toEqual(['a', 'a.csv'])
  })

  test(`${name}: a network error`, () => expect(send('/cut', 'GET')).rejects.toThrow())
}

// user-event waits for a zero timer after a click, and tests then expect the pending state.
test.each(['/me', '/cut'])('fetch(%s) is still pending after a zero timer', async (path) => {
  const settled = jest.fn()
  const call = fetch(path).then(settled, settled)
  await new Promise((resolve) => setTimeout(resolve, 0))
  expect(settled).not.toHaveBeenCalled()
  await call
})

test('but a fake clock does not hold it back', async () => {
  jest.useFakeTimers()
  try {
    expect((await fetch('/me')).status).toBe(200)
  } finally {
    jest.useRealTimers()
  }
})
