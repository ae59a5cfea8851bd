/** Moves a handler's path under a group's base URL. It gives back unchanged whatever is not a string. */
export type Rebase = <Given>(path: Given) => Given
