import { setupServer } from 'msw/node'

export function listen(t, handlers) {
  const server = setupServer(...handlers)
  t.after(() => server.close())
  server.listen({ onUnhandledRequest: 'error' })
  return server
}

/** The status and body of a response from the library's API. */
export async function ask(path, init) {
  const response = await fetch(`https://library.test${path}`, init)
  const isJson = response.headers.get('content-type')?.includes('json') && response.status !== 204
  return [response.status, await (isJson ? response.json() : response.text())]
}

export const post = (value) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
})
