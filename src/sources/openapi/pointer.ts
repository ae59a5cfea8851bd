/** A JSON Pointer, such as `/paths/~1pets`, made longer by some keys. */
export function pointerTo(parent: string, ...keys: ReadonlyArray<string | number>): string {
  for (const key of keys) {
    const text = String(key)
    // A large document has a million keys, and a search that finds nothing is the cheaper.
    const isPlain = !text.includes('/') && !text.includes('~')
    parent += `/${isPlain ? text : text.replace(/~/g, '~0').replace(/\//g, '~1')}`
  }
  return parent
}

export function keysOf(pointer: string): string[] {
  const keys = pointer.split('/').slice(1)
  return keys.map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'))
}

/** Authors often leave a `%` unescaped. */
export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
