export type { BypassRequestInput } from '../compat/msw-types.ts'
export { bypass } from '../core/http/bypass.ts'
