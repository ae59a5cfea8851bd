import { storybookChannel } from './storybook-globals.ts'

/**
 * Storybook keeps a component mounted when its args change, so it would not ask the new mocks.
 * Returns how to ask for a remount, which comes once the render under way has finished: any
 * sooner, and Storybook reloads the page.
 */
export function createRemounter(id: string, storyEnded: AbortSignal): () => void {
  const channel = storybookChannel()
  let isWanted = false
  let isPlaying = false

  function onPhase({ storyId, newPhase }: { storyId: string; newPhase: string }): void {
    if (storyId !== id) return
    if (newPhase === 'playing') isPlaying = true
    if (newPhase === 'played' || newPhase === 'errored') isPlaying = false
    if (newPhase !== 'finished' || !isWanted) return
    isWanted = false
    channel?.emit('forceRemount', { storyId })
  }

  channel?.on('storyRenderPhaseChanged', onPhase)
  storyEnded.addEventListener('abort', () => channel?.off('storyRenderPhaseChanged', onPhase))
  // A remount plays again, so a `play` function that changes the args would never end.
  return () => void (isWanted = !isPlaying)
}
