import { setupServer, type SetupServer } from 'standin/node'
import { handlers } from './handlers'

// Next.js runs this file again after an edit. The server stays, and its handlers are replaced.
const kept = globalThis as { mockServer?: SetupServer }
const server = (kept.mockServer ??= setupServer())
server.resetHandlers(...handlers)
if (server.readyState === 0) server.listen({ only: ['https://api.test'] })
