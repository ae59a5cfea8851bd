// Any bytes as words of a POSIX shell, which has no `$'…'`.

/** What a terminal would act on or hide when it is pasted, and so must be spelled in octal. */
const UNPRINTABLE = /(?![\n])[\p{Cc}\p{Cf}\u2028\u2029]/u

export function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/** Undefined unless the bytes are text that is safe to paste. */
export function printableText(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
    return UNPRINTABLE.test(text) ? undefined : text
  } catch {
    return undefined
  }
}

/** A command that writes exactly these bytes. */
export function printfOf(bytes: Uint8Array): string {
  const letters = Array.from(bytes, (byte, at) => {
    const letter = String.fromCharCode(byte)
    // A dash at the start would be taken for an option.
    const isPlain = /[ -~]/.test(letter) && !/[%\\'!]/.test(letter) && (at > 0 || letter !== '-')
    return isPlain ? letter : `\\${byte.toString(8).padStart(3, '0')}`
  })
  return `printf '${letters.join('')}'`
}

/** One argument. The bytes must hold no zero and not end in a line break, as a header's never do. */
export function wordOf(bytes: Uint8Array): string {
  const text = printableText(bytes)
  return text === undefined ? `"$(${printfOf(bytes)})"` : quote(text)
}
