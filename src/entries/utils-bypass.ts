export type { BypassRequestInput } from '../compat/msw-types.ts'
export { bypass } from './index.ts'
