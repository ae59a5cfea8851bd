import { builtin } from '../builtins.ts'

/** Each callback with its owner. One immediate serves them all, since most are cancelled long before. */
let due: Map<() => void, object | undefined> | undefined

/** Calls back in this async context once the event loop has turned. Returns how to cancel. */
export function atNextTurn(callback: () => void, owner: object | undefined): () => void {
  if (!due) {
    const started = (due = new Map())
    // Fake timers leave this one alone.
    void builtin('timers/promises')
      .scheduler.yield()
      .then(() => {
        due = undefined
        for (const run of started.keys()) run()
      })
  }
  const batch = due
  const context = new (builtin('async_hooks').AsyncResource)('standin')
  const run = (): void => context.runInAsyncScope(callback)
  batch.set(run, owner)
  return () => void batch.delete(run)
}

/** Makes the callbacks of `owner` at once. Each must cancel itself. */
export function hurry(owner: object): void {
  for (const [run, itsOwner] of due ?? []) if (itsOwner === owner) run()
}
