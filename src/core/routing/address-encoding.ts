const UNSAFE = /[^!-~]+|["<>`{}^|]/g

/**
 * Gives patterns and URLs one spelling, so that `/café` meets `/caf%C3%A9`.
 * URLs need it too, because runtimes disagree on which characters to escape.
 */
export function encodeAddress(text: string): string {
  return text.replace(UNSAFE, encodeURIComponent)
}
