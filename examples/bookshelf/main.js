import { setupWorker } from 'standin/browser'
import { createApi } from './app/api.js'
import { showShelf } from './app/shelf.js'
import { createHandlers } from './mocks/handlers.js'
import { showPanel } from './mocks/panel.js'

const worker = setupWorker(...createHandlers())
await worker.start({ onUnhandledRequest: 'error', only: ['/api/*'] })

const { refresh } = showShelf(createApi(location.origin))
showPanel(worker, refresh)
