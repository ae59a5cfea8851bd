const UNSAFE = /[^!-~]+|["<>`{}^|]|%(?![\da-fA-F]{2})/g

/**
 * Gives patterns and URLs one spelling, so that `/café` meets `/caf%C3%A9`, and `/100%` meets `/100%25`.
 * URLs need it too, because runtimes disagree on which characters to escape.
 */
export function encodeAddress(text: string): string {
  // Most text needs nothing, and a search that finds nothing is much cheaper than a replace.
  return text.search(UNSAFE) === -1 ? text : text.replace(UNSAFE, encodeURIComponent)
}
