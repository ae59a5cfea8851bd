// Storybook finds this by itself, from `addons: ['standin/storybook']`.
export { staticDirs } from '../integrations/storybook/preset.ts'
