export { getCleanUrlString } from './index.ts'
