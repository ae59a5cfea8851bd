export { delay, type DelayMode, type DelayOptions } from './index.ts'
