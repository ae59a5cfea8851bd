export { RequestIntention } from '../compat/request-intention.ts'
export { INTENTION_HEADER as REQUEST_INTENTION_HEADER_NAME } from '../core/passthrough.ts'
export { isPassthroughResponse, passthrough } from './index.ts'
