export function warn(message: string): void {
  console.warn(`[standin] ${message}`)
}

/** The cause is passed on as it is, so that the console shows its own stack. */
export function logError(message: string, ...cause: [error?: unknown]): void {
  // The message is an argument, not the format: a `%c3` in a URL would swallow the cause.
  if (cause.length > 0) console.error('%s', `[standin] ${message}`, ...cause)
  else console.error(`[standin] ${message}`)
}
