import type { MockContext } from '../integrations/storybook/addon.ts'
import type { MockParameters } from '../integrations/storybook/story-parameters.ts'

export {
  applyRequestHandlers,
  getWorker,
  initialize,
  mswDecorator,
  mswLoader,
  standin,
} from '../integrations/storybook/addon.ts'
export type { StoryMock } from '../integrations/storybook/start-mock.ts'
export type { MocksParameter } from '../integrations/storybook/story-parameters.ts'

declare module 'storybook/internal/csf' {
  interface Parameters extends MockParameters {}
  interface StoryContext extends MockContext {}
}
