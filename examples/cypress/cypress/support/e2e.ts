import { setupMocks } from 'standin/cypress'

setupMocks({ onUnhandledRequest: 'error', quiet: true })
