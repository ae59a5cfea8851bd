import { describeValue } from '../base/errors.ts'
import { checkOptions, invalidOption, ofType } from '../base/option-check.ts'
import { isNode } from '../base/platform.ts'
import { afterRealTime } from '../base/real-timers.ts'
import { journalOf } from '../journal/journal.ts'
import type { Scope, Slot } from '../scope/scope.ts'
import { currentMocks, currentScope } from './current-mock.ts'
import { deepCopy } from './deep-copy.ts'
import { StoredValue } from './stored-value.ts'

export interface State<Value> {
  /** The current test's own value. It is made on first use, and is fresh after `reset()`. */
  value: Value
}

export interface StateOptions<Value> {
  /** In a page, keeps the value across reloads, in `localStorage` under this name. Tests ignore it. */
  persist?: string
  /** Copies the value for a test that starts from it. It is needed only for instances of classes. */
  copy?: (value: Value) => Value
}

/** A scope's value. It is empty until the value is first used. */
interface Box<Value> {
  content?: { value: Value } | { error: unknown } | undefined
  readonly storage?: StoredValue | undefined
}

/**
 * Data for handlers that does not leak from one test to the next.
 * @example
 * const db = state(() => ({ todos: [] }))
 * http.get('/todos', () => HttpResponse.json(db.value.todos))
 */
export function state<Value>(create: () => Value, options: StateOptions<Value> = {}): State<Value> {
  if (typeof create !== 'function') {
    throw invalidOption(
      `state() takes a function that makes the value, but got ${describeValue(create)}. Write: state(() => ({ todos: [] }))`,
    )
  }
  checkOptions('state()', options, { persist: ofType('string'), copy: ofType('function') })
  const { persist, copy = deepCopy } = options
  const isStored = persist !== undefined && typeof document !== 'undefined' && !isNode()

  /** A value that cannot be copied fails only the tests that use it. */
  function copyOf({ content }: Box<Value>): Box<Value> {
    try {
      return { content: content && 'value' in content ? { value: copy(content.value) } : content }
    } catch (error) {
      return { content: { error } }
    }
  }

  function startOf(scope: Scope): Box<Value> {
    const { outside } = currentMocks()
    return scope === outside ? {} : copyOf(outside.get(slot))
  }

  const slot: Slot<Box<Value>> = {
    create(scope) {
      // Only a root scope uses storage. A test's scope has a parent, and must not see data left by
      // manual use of the app.
      const storage = isStored && !scope.parent ? new StoredValue(persist) : undefined
      const box = { ...startOf(scope), storage }
      if (!storage) return box
      addEventListener('pagehide', () => save(box))
      // A resolver may change the value long after reading it, so the value is saved after each
      // request.
      journalOf(scope).subscribe(() => save(box))
      return box
    },
    copy: copyOf,
    reset(box, start) {
      box.content = copyOf(start ?? currentMocks().outside.get(slot)).content
      box.storage?.clear()
    },
  }
  if (isStored) currentMocks().stored.set(persist, slot as Slot<unknown>)

  function open(): Box<Value> {
    const box = currentScope().get(slot)
    if (!box.storage) return box
    const news = box.storage.readNews()
    if (news) box.content = 'value' in news ? { value: news.value as Value } : undefined
    // The caller may change the value after this returns, so the value is saved a moment later.
    afterRealTime(0, () => save(box))
    return box
  }

  return {
    get value(): Value {
      const content = (open().content ??= { value: create() })
      if ('error' in content) throw content.error
      return content.value
    },
    set value(value: Value) {
      open().content = { value }
    },
  }
}

function save<Value>({ content, storage }: Box<Value>): void {
  if (content && 'value' in content) storage!.write(content.value)
}
