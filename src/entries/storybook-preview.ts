// Storybook finds this by itself, from `addons: ['standin/storybook']`.
import { mswLoader } from '../integrations/storybook/addon.ts'
import { frameStoryWithMocks } from '../integrations/storybook/docs-frames.ts'

/** Gives each story its mocks. Storybook loads this by itself. */
export const loaders: Array<typeof mswLoader> = [mswLoader]
/** Lets a story's mocks follow its args. Storybook loads this by itself. */
export const argsEnhancers: Array<typeof frameStoryWithMocks> = [frameStoryWithMocks]
