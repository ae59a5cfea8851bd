import { setupWorker, type SetupWorker } from 'standin/browser'
import { handlers } from './handlers'

const kept = globalThis as { mockWorker?: SetupWorker }
const worker = (kept.mockWorker ??= setupWorker())
worker.resetHandlers(...handlers)
if (worker.readyState === 0) void worker.start({ only: ['https://api.test'] })
