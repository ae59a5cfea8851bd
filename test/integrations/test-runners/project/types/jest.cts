import { expect as importedExpect } from '@jest/globals'
import { setupMocks } from 'standin/jest'

const mock = setupMocks({ onUnhandledRequest: 'warn' })

expect(mock).toHaveReceived('GET /user', { times: 1 })
importedExpect(mock).not.toHaveReceived('GET /user', { body: { id: 1 } })
// @ts-expect-error
expect(mock).toHaveReceived(1)
// @ts-expect-error
importedExpect(mock).toHaveReceived(1)
