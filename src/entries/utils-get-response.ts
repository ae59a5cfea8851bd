export { getResponse } from './index.ts'
