import type { MockMatchers } from '../integrations/shared/to-have-received.ts'

export { setupMocks } from '../integrations/test-runners/vitest.ts'

declare module 'vitest' {
  // Without type parameters, which differ from one version of Vitest to the next.
  interface Matchers extends MockMatchers<void> {}
}

// Before 3.2, Vitest takes its custom matchers from here.
declare global {
  namespace jest {
    interface Matchers<R> extends MockMatchers<R> {}
  }
}
