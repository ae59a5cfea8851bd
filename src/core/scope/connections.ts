import { Scope, type Slot } from './scope.ts'

const CONNECTIONS: Slot<Set<() => void>> = {
  name: 'connections',
  create: () => new Set(),
  halt: (connections) => connections.forEach((close) => close()),
  // The set stays, because each connection takes itself out once it has closed.
  reset: () => {},
}

/** How to close each connection that is open in a scope. */
export function connectionsOf(scope: Scope): Set<() => void> {
  return scope.get(CONNECTIONS)
}
