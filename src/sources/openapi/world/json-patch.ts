import { asObject, isEqual, isObject, valueAt, withValueAt } from '../json.ts'
import { keysOf } from '../pointer.ts'

/** Applies an RFC 6902 patch to a copy. Undefined if a step cannot be taken, or a test fails. */
export function applyJsonPatch(original: unknown, steps: readonly unknown[]): unknown {
  let root = original
  for (const step of steps) {
    const { op, path, from, value } = asObject(step)
    if (typeof path !== 'string') return undefined
    const [target, source] = [keysOf(path), keysOf(String(from))]
    const [present, moved] = [valueAt(root, target), valueAt(root, source)]

    if (op === 'add') root = insert(root, target, value)
    else if (op === 'test') root = isEqual(present, value) ? root : undefined
    else if (op === 'remove' && present !== undefined) root = withValueAt(root, target, undefined)
    else if (op === 'replace' && present !== undefined) root = withValueAt(root, target, value)
    else if (typeof from !== 'string' || moved === undefined) return undefined
    else if (op === 'copy') root = insert(root, target, moved)
    else if (op === 'move') root = insert(withValueAt(root, source, undefined), target, moved)
    else return undefined
    if (root === undefined) return undefined
  }
  return root
}

function insert(root: unknown, path: readonly string[], value: unknown): unknown {
  const [above, key] = [path.slice(0, -1), path.at(-1)]
  const holder = valueAt(root, above)
  if (key === undefined || isObject(holder)) return withValueAt(root, path, value)
  if (!Array.isArray(holder)) return undefined
  const at = key === '-' ? holder.length : /^\d+$/.test(key) ? Number(key) : Infinity
  if (at > holder.length) return undefined
  return withValueAt(root, above, [...holder.slice(0, at), value, ...holder.slice(at)])
}
