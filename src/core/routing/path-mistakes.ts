import { warn } from '../base/log.ts'

/** Warns of a path that is valid, but will hardly match what its author meant. */
export function warnOfPathMistakes(path: unknown): void {
  if (typeof path !== 'string') return
  if (/^(\w+:\/\/)?(undefined|null)(\/|$)/.test(path)) {
    warn(
      `The path "${path}" begins with a variable that is not set, so it matches nothing. Set the API's address before the handlers load.`,
    )
  }
  // Braces with a modifier after them are a deliberate group, and get no warning.
  const fixed = path.replace(
    /\/\{([a-z_][\w-]*)\}(?![?*+])/gi,
    (_, name: string) => `/:${name.replace(/-/g, '_')}`,
  )
  if (fixed !== path) warn(`The braces in "${path}" make no parameter. Write "${fixed}".`)
}
