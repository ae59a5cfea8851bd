import type { MockMatchers } from '../integrations/shared/to-have-received.ts'

export { setupMocks } from '../integrations/test-runners/jest.ts'

// For the `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R> extends MockMatchers<R> {}
}

// For the global one of @types/jest.
declare global {
  namespace jest {
    interface Matchers<R> extends MockMatchers<R> {}
  }
}
