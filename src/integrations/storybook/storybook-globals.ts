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

export function storybookChannel(): Channel | undefined {
  return globals.__STORYBOOK_ADDONS_CHANNEL__
}
