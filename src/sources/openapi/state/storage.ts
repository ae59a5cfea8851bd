import { tryParse } from '../../../core/base/json.ts'
import { warn } from '../../../core/base/log.ts'
import { pageUrl } from '../../../core/base/platform.ts'
import { Scope, type Slot } from '../../../core/scope/scope.ts'
import { asArray, isObject, own } from '../json.ts'
import type { Collections, Items } from '../world/items.ts'

interface Held {
  collections: Collections
  /** The persisted text that `collections` is in step with. A change in it was another tab's. */
  seen: string | null
}

const VERSION = 1

/** Keeps collections in the scope of each request, and in `localStorage` too if given a name. */
export class CollectionStorage {
  readonly #key: string | undefined
  /** For add-ons that run handlers outside any scope. */
  readonly #ownScope = new Scope()
  readonly #slot: Slot<Held> = {
    create: () => ({ collections: new Map(), seen: null }),
    copy: ({ collections, seen }) => ({
      collections: new Map([...collections].map(([path, items]) => [path, new Map(items)])),
      seen,
    }),
  }
  #hasWarned = false

  constructor(name: string | undefined) {
    this.#key = name === undefined ? undefined : `standin:openapi:${name}`
  }

  read(scope: Scope = this.#ownScope): Collections {
    const held = scope.get(this.#slot)
    this.#persisted((storage, key) => {
      const text = storage.getItem(key)
      if (text !== held.seen) Object.assign(held, { collections: parse(text), seen: text })
    })
    return held.collections
  }

  /** To be called after a change to what `read()` gave. */
  save(scope: Scope = this.#ownScope): void {
    const held = scope.get(this.#slot)
    this.#persisted((storage, key) => {
      const collections = [...held.collections].map(([path, items]) => [path, [...items]])
      const text = JSON.stringify({ version: VERSION, collections })
      storage.setItem(key, text)
      held.seen = text
    })
  }

  readonly forget = (): void => this.#persisted((storage, key) => storage.removeItem(key))

  #persisted(use: (storage: Storage, key: string) => void): void {
    if (this.#key === undefined || !pageUrl()) return
    try {
      use(localStorage, this.#key)
    } catch {
      if (!this.#hasWarned) warn('localStorage is full or blocked, so a reload will lose changes.')
      this.#hasWarned = true
    }
  }
}

/** What is corrupt, or from another version, counts as empty. */
function parse(text: string | null): Collections {
  const stored = tryParse(text ?? '')
  const pairsIn = (list: unknown): Array<[string, unknown]> =>
    asArray(list).filter((it): it is [string, unknown] => typeof asArray(it)[0] === 'string')
  const itemsIn = (list: unknown): Items =>
    new Map(pairsIn(list).map(([id, item]) => [id, isObject(item) ? item : null]))
  const collections = own(stored, 'version') === VERSION ? own(stored, 'collections') : []
  return new Map(pairsIn(collections).map(([path, items]) => [path, itemsIn(items)]))
}
