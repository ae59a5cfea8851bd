import { setupServer } from 'msw/node'
import { afterAll, afterEach, beforeAll } from 'vitest'
import { handlers } from './handlers'

export const server = setupServer(...handlers)

// Only msw brings the types of `process` to this project.
beforeAll(() => server.listen({ onUnhandledRequest: process.env.CI ? 'error' : 'warn' }))
afterEach(() => server.resetHandlers())
afterAll(() => server.close())
