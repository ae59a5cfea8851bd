import { INTENTION } from '../core/http/passthrough.ts'

/** The values of the header by which a response asks for passthrough. */
export const RequestIntention: { readonly passthrough: 'passthrough' } = { passthrough: INTENTION }

export type RequestIntention = typeof RequestIntention.passthrough
