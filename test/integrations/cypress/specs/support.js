import { http, HttpResponse } from 'standin'
import { setupMocks } from 'standin/cypress'

const mocks = setupMocks({ onUnhandledRequest: 'error', quiet: true }, [
  http.get('/api/default', () => HttpResponse.json('default')),
])
mocks.scenarios({ outage: http.get('/api/default', () => HttpResponse.json('outage')) })
