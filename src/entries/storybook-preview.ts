// Storybook finds this by itself, from `addons: ['standin/storybook']`.
import { mswLoader } from '../integrations/storybook/addon.ts'
import { frameStoryWithMocks } from '../integrations/storybook/docs-frames.ts'

export const loaders: Array<typeof mswLoader> = [mswLoader]
export const argsEnhancers: Array<typeof frameStoryWithMocks> = [frameStoryWithMocks]
