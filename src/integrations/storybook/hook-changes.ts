import type { MockApi } from '../../core/mock/mock-api.ts'

/** Enough of a stack to reach from a helper to the hook that called it. */
const FRAMES = 6

/**
 * What a story's hooks have done to the mock. The preview's hooks make new handlers for every
 * story, so a change is known by the code that made it, and not by its handlers.
 */
export class HookChanges {
  readonly #places = new Set<string>()

  /** The same mock, which notes here when its handlers are changed. */
  watch<Api extends MockApi>(mock: Api): Api {
    const note = (detail = ''): void =>
      void this.#places.add(detail + new Error().stack?.split('\n', FRAMES).join())
    const watched: Pick<MockApi, 'use' | 'resetHandlers'> & { scenario: unknown } = {
      use(...handlers) {
        note()
        mock.use(...handlers)
      },
      resetHandlers(...handlers) {
        note()
        mock.resetHandlers(...handlers)
      },
      scenario(...choice: [name?: string | null]): unknown {
        if (choice.length === 0) return mock.scenario()
        note(String(choice[0]))
        return mock.scenario(choice[0])
      },
    }
    const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(mock))
    return Object.assign(copy as Api, watched)
  }

  equals(other: HookChanges): boolean {
    const places = [...this.#places]
    return places.length === other.#places.size && places.every((it) => other.#places.has(it))
  }
}
