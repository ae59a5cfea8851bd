import type { MockParameters } from './story-parameters.ts'

/** The little that is used of a story's context. */
export interface StoryContext {
  readonly parameters: MockParameters
  readonly id?: string
  readonly args?: object
  readonly viewMode?: string
  /** One for each mount of a story, however often it renders. */
  readonly abortSignal?: AbortSignal
  readonly canvasElement?: { readonly isConnected: boolean }
}

/** Storybook ends a docs page's stories only after those of the next page have begun. */
export function hasLeftPage({ canvasElement }: StoryContext): boolean {
  return canvasElement?.isConnected === false
}
