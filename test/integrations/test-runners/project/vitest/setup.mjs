import { delay, http, HttpResponse } from 'standin'
import { setupMocks } from 'standin/vitest'

export const visits = []

function user() {
  visits.push('/user')
  return HttpResponse.text('default')
}

export const mock = setupMocks(
  { transport: import.meta.env.VITE_TRANSPORT },
  [[http.get('https://api.test/user', user)]],
  {
    method: 'post',
    endpoint: 'https://api.test/orders',
    handler: () => new Response('ordered'),
  },
)

// For the specs that both runners share, which can neither import nor require.
Object.assign(globalThis, { mock, delay, http, HttpResponse, clock: vi })
