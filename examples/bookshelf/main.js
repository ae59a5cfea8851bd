import { setupWorker } from 'standin/browser'
import { mountDevtools } from 'standin/devtools'
import { createApi } from './app/api.js'
import { showShelf } from './app/shelf.js'
import { createHandlers, troubles } from './mocks/handlers.js'

const worker = setupWorker(...createHandlers())
worker.scenarios(troubles)
mountDevtools(worker)
await worker.start({ onUnhandledRequest: 'error', only: ['/api/*'] })

showShelf(createApi(location.origin))
