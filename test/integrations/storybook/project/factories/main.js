import { common } from '../main.js'

export default {
  ...common,
  stories: ['./*.stories.js'],
  addons: ['@storybook/addon-docs', 'standin/storybook'],
}
