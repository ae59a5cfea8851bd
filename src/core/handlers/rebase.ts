/** Moves a handler's path under a group's base URL. A RegExp or a predicate is returned unchanged. */
export type Rebase = <Given>(path: Given) => Given
