import { followPhases, forceRemount } from './storybook-globals.ts'

/**
 * Storybook keeps a component mounted when its args change, so it would not ask the new mocks.
 * Returns how to ask for a remount, which comes once the render under way has finished: any
 * sooner, and Storybook reloads the page.
 */
export function createRemounter(id: string, storyEnded: AbortSignal): () => void {
  let isWanted = false
  let isPlaying = false

  followPhases(id, storyEnded, (phase) => {
    if (phase === 'playing') isPlaying = true
    if (phase === 'played' || phase === 'errored') isPlaying = false
    if (phase !== 'finished' || !isWanted) return
    isWanted = false
    forceRemount(id)
  })
  // A remount plays again, so a `play` function that changes the args would never end.
  return () => void (isWanted = !isPlaying)
}
