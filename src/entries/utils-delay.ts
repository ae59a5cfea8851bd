export { delay, type DelayMode, type DelayOptions } from '../core/exchange/delay.ts'
