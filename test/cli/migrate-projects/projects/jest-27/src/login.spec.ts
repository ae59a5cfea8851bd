import { rest } from 'msw'
import { setupServer } from 'msw/node'

const server = setupServer(
  rest.post<{ name: string }>('/login', (req, res, ctx) => res(ctx.json({ user: req.body.name }))),
)
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterEach(() => server.resetHandlers())
afterAll(() => server.close())

const logIn = () =>
  fetch('/login', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ name: 'reader' }),
  })

test('logs in', async () => {
  expect(await (await logIn()).json()).toEqual({ user: 'reader' })
})

test('is refused once', async () => {
  server.use(rest.post('/login', (_req, res, ctx) => res.once(ctx.status(403))))
  expect([(await logIn()).status, (await logIn()).status]).toEqual([403, 200])
})

test('fails with the network', async () => {
  server.use(rest.post('/login', (_req, res) => res.networkError('Offline')))
  await expect(logIn()).rejects.toThrow(TypeError)
})
