// What is read from a running Storybook. Its modules are not imported, so that this loads under
// any version and builder, and in a test that has no Storybook around its stories.
import type { MockParameters } from './story-parameters.ts'

interface Project {
  readonly parameters?: MockParameters
}

interface PhaseChange {
  readonly storyId: string
  readonly newPhase: string
}

interface Channel {
  on(event: 'storyRenderPhaseChanged', listener: (change: PhaseChange) => void): void
  off(event: 'storyRenderPhaseChanged', listener: (change: PhaseChange) => void): void
  emit(event: 'forceRemount', payload: { storyId: string }): void
}

interface StorybookGlobals {
  __STORYBOOK_ADDONS_CHANNEL__?: Channel
  __STORYBOOK_PREVIEW__?: { storyStoreValue?: { projectAnnotations?: Project } }
  /** Set by `setProjectAnnotations()`, for portable stories. */
  globalProjectAnnotations?: Project
}

const globals = globalThis as StorybookGlobals

/** The parameters of `.storybook/preview`, which a story's context has only in merged form. */
export function previewParameters(): MockParameters {
  const running = globals.__STORYBOOK_PREVIEW__?.storyStoreValue?.projectAnnotations
  return (running ?? globals.globalProjectAnnotations)?.parameters ?? {}
}

/** Calls back as a story goes from one phase of a render to the next, until it ends. */
export function followPhases(
  id: string,
  storyEnded: AbortSignal,
  onPhase: (phase: string) => void,
): void {
  const channel = globals.__STORYBOOK_ADDONS_CHANNEL__
  const listener = ({ storyId, newPhase }: PhaseChange): void => {
    if (storyId === id) onPhase(newPhase)
  }
  channel?.on('storyRenderPhaseChanged', listener)
  storyEnded.addEventListener('abort', () => channel?.off('storyRenderPhaseChanged', listener))
}

export function forceRemount(storyId: string): void {
  globals.__STORYBOOK_ADDONS_CHANNEL__?.emit('forceRemount', { storyId })
}
