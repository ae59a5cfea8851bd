import { setupWorker } from 'standin/browser'
import { mountDevtools } from 'standin/devtools'
import { createApi } from './app/api.js'
import { showShelf } from './app/shelf.js'
import { handlers, scenarios } from './mocks/handlers.js'

const worker = setupWorker(...handlers)
worker.scenarios(scenarios)
mountDevtools(worker)
await worker.start({ onUnhandledRequest: 'error', only: ['/api/*'] })

showShelf(createApi(location.origin))
