import { builtin } from '../builtins.ts'

/** One immediate serves them all, since most are cancelled long before it fires. */
let due: Set<() => void> | undefined

/** Calls back in this async context once the event loop has turned. Returns how to cancel. */
export function atNextTurn(callback: () => void): () => void {
  if (!due) {
    const started = (due = new Set())
    // Fake timers leave this one alone.
    void builtin('timers/promises')
      .scheduler.yield()
      .then(() => {
        due = undefined
        for (const run of started) run()
      })
  }
  const batch = due
  const context = new (builtin('async_hooks').AsyncResource)('standin')
  const run = (): void => context.runInAsyncScope(callback)
  batch.add(run)
  return () => void batch.delete(run)
}
