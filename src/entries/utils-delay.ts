export { delay, type DelayMode, type DelayOptions } from '../core/delay.ts'
