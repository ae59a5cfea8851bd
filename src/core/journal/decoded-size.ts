/** What a value takes up beside its text. */
const BYTES_PER_VALUE = 8

/** Roughly how many bytes one side of `decoded` holds. */
export class DecodedSize {
  #bytes = 0
  #value: unknown
  #itemsCounted = 0

  /** A stream adds to its list in place, and only the new items are then measured. */
  measure(value: unknown): number {
    if (value !== this.#value) {
      this.#value = value
      this.#itemsCounted = 0
      this.#bytes = Array.isArray(value) ? 0 : sizeOf(value)
    }
    while (Array.isArray(value) && this.#itemsCounted < value.length)
      this.#bytes += sizeOf(value[this.#itemsCounted++])
    return this.#bytes
  }
}

/** Uses no recursion, because a client's JSON may be deep enough to overflow the stack. */
function sizeOf(root: unknown): number {
  let bytes = 0
  for (const pending = [root]; pending.length > 0; bytes += BYTES_PER_VALUE) {
    const value = pending.pop()
    if (typeof value === 'string') bytes += value.length
    else if (typeof value === 'object' && value)
      for (const inner of Object.values(value)) pending.push(inner)
  }
  return bytes
}
