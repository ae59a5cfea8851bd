import { common, staticDirs } from '../main.js'

export default {
  ...common,
  staticDirs,
  stories: ['../stories/*.stories.js', './*.stories.js'],
  addons: ['msw-storybook-addon'],
}
