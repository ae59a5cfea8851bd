import type { MockApi } from '../../core/mock/mock-api.ts'
import { createRemounter } from './remounter.ts'
import { hasLeftPage, type StoryContext } from './story-context.ts'
import { carryOut, planOf } from './story-parameters.ts'
import { previewParameters } from './storybook-globals.ts'
import { WatchedArgs } from './watched-args.ts'

interface Showing {
  readonly context: StoryContext
  readonly remount: (() => void) | undefined
  args: WatchedArgs
}

/** Keeps a mock in step with the stories on a page: one, or on a docs page several. */
export class Stage {
  readonly #mock: MockApi
  /** By abort signal, or by id where Storybook gives none. */
  readonly #stories = new Map<unknown, Showing>()

  constructor(mock: MockApi) {
    this.#mock = mock
  }

  /** To be called before each render of a story. Tells whether it reset the mock. */
  show(context: StoryContext): boolean {
    const { id, parameters, args = {}, viewMode, abortSignal } = context
    if (abortSignal?.aborted) return false
    const key = abortSignal ?? id
    const known = this.#stories.get(key)
    if (known && (abortSignal || known.context.parameters === parameters)) {
      if (!known.args.update(args)) return false
      known.args = new WatchedArgs(args)
      known.remount?.()
      return this.#apply(known)
    }

    const story: Showing = {
      context,
      remount: id && abortSignal ? createRemounter(id, abortSignal) : undefined,
      args: new WatchedArgs(args),
    }
    for (const [otherKey, other] of this.#stories) {
      if (viewMode !== 'docs' || hasLeftPage(other.context)) this.#stories.delete(otherKey)
    }
    this.#stories.set(key, story)
    abortSignal?.addEventListener('abort', () => this.#end(key))
    try {
      return this.#apply(story)
    } catch (error) {
      // So that the next render says what is wrong too, and does not go on without mocks.
      this.#stories.delete(key)
      throw error
    }
  }

  #apply({ context, args }: Showing): boolean {
    const plan = planOf(context.parameters, previewParameters(), args.view)
    // The requests of the other stories on a docs page must go on.
    const isAlone = this.#stories.size === 1
    if (isAlone) this.#mock.reset()
    carryOut(plan, this.#mock)
    return isAlone
  }

  #end(key: unknown): void {
    if (!this.#stories.delete(key) || this.#stories.size > 0) return
    const handlers = [...this.#mock.listHandlers()].reverse()
    this.#mock.reset()
    // It is still mounted, and a retry must not reach the real network. The next story drops them.
    for (const handler of handlers) this.#mock.use(handler)
  }
}
