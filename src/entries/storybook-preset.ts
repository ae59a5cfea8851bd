// Storybook finds this by itself, from `addons: ['standin/storybook']`.
export { staticDirs, viteFinal } from '../integrations/storybook/preset.ts'
