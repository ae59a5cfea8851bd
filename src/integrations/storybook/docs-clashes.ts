import { warn } from '../../core/base/log.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { HookChanges } from './hook-changes.ts'
import { hasLeftPage, type StoryContext } from './story-context.ts'
import { hasOwnMocks } from './story-parameters.ts'
import { followPhases } from './storybook-globals.ts'

interface InlineStory {
  readonly id: string
  readonly context: StoryContext
  readonly changes: HookChanges
  /** Until then its hooks may still be running, side by side with those of other stories. */
  hasRendered: boolean
}

/** Warns of stories that are inline on one docs page, and have different mocks. */
export class DocsClashes {
  /** By id, since the primary story is on the page twice, and its phases come under one id. */
  readonly #stories = new Map<string, InlineStory>()

  /** To be called before each render of a story. Returns the mock to give to its hooks. */
  watch<Api extends MockApi>(mock: Api, context: StoryContext): Api {
    const { id, viewMode, abortSignal } = context
    if (viewMode !== 'docs' || !id || !abortSignal || abortSignal.aborted) return mock
    for (const other of this.#stories.values()) {
      if (other.context.abortSignal?.aborted || hasLeftPage(other.context))
        this.#stories.delete(other.id)
    }
    const story = this.#stories.get(id) ?? this.#add(id, context, abortSignal)
    return story.changes.watch(mock)
  }

  #add(id: string, context: StoryContext, storyEnded: AbortSignal): InlineStory {
    const story = { id, context, changes: new HookChanges(), hasRendered: false }
    this.#warnIf(story, (other) => hasOwnMocks(context.parameters, other.context.parameters))
    this.#stories.set(id, story)
    followPhases(id, storyEnded, (phase) => {
      if (phase !== 'finished' || story.hasRendered) return
      story.hasRendered = true
      this.#warnIf(story, (other) => other.hasRendered && !story.changes.equals(other.changes))
    })
    return story
  }

  #warnIf(story: InlineStory, clashes: (other: InlineStory) => boolean): void {
    const other = [...this.#stories.values()].find((it) => it.id !== story.id && clashes(it))
    if (!other) return
    warn(
      `The stories ${other.id} and ${story.id} have different mocks but share this docs page, where nothing tells their requests apart. The later one's mocks answer both. Give each a frame with parameters.docs.story.inline: false.`,
    )
  }
}
