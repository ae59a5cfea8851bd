import { common, staticDirs } from '../main.js'

export default { ...common, staticDirs, stories: ['../stories/*.stories.js'] }
