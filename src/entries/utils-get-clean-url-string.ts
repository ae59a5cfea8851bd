export { getCleanUrlString } from '../compat/clean-url.ts'
