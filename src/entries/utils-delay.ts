export { delay, type DelayMode } from './index.ts'
