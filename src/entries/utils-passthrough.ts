export { RequestIntention } from '../compat/request-intention.ts'
export {
  INTENTION_HEADER as REQUEST_INTENTION_HEADER_NAME,
  isPassthroughResponse,
  passthrough,
} from '../core/http/passthrough.ts'
