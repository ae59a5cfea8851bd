/**
 * Sets a property, and returns how to put back what was there. If something else has replaced it
 * since, that is left in place, so a replacement must cope with being called after its removal.
 */
export function patch<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  replacement: Target[Name],
): () => void {
  const original = Object.getOwnPropertyDescriptor(target, name)
  Object.defineProperty(target, name, {
    value: replacement,
    writable: true,
    // In Next.js's edge runtime, `fetch` can be written but not configured.
    configurable: original?.configurable ?? true,
    enumerable: original?.enumerable ?? false,
  })
  return () => {
    if (target[name] !== replacement) return
    if (original) Object.defineProperty(target, name, original)
    else delete target[name]
  }
}
