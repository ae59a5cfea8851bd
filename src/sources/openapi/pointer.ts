/** A JSON Pointer, such as `/paths/~1pets`, made longer by some keys. */
export function pointerTo(parent: string, ...keys: ReadonlyArray<string | number>): string {
  for (const key of keys) parent += `/${String(key).replace(/~/g, '~0').replace(/\//g, '~1')}`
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
