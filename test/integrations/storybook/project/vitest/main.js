import { common } from '../main.js'

export default { ...common, stories: ['./*.stories.ts'], addons: ['standin/storybook'] }
