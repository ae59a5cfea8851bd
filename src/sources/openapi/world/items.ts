import type { JsonObject } from '../json.ts'

/** By id, in the order of their list. An item is never changed in place. `null` was deleted. */
export type Items = Map<string, JsonObject | null>
/** By path, such as `/users/7/pets`. */
export type Collections = Map<string, Items>
