import type { explore } from '../explore/explore.ts'

export type Explore = typeof explore

/** `explore()`, whose code is loaded by the first call. */
export const exploreOnDemand: Explore = async (...args) =>
  (await import('../explore/explore.ts')).explore(...args)
