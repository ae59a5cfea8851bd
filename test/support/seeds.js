/** The choices of one seed. List a value twice to make it twice as likely. */
export function chooser(seed) {
  let state = seed
  const next = () => {
    state = (state + 0x9e3779b9) | 0
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32
  }
  const pick = (...values) => values[Math.floor(next() * values.length)]
  const rarely = (...values) => (next() < 0.2 ? pick(...values) : undefined)
  return { pick, rarely }
}

/** From 1 to `count`, or those that SEEDS names, as in SEEDS=17 or SEEDS=1-2000. */
export function seedsUpTo(count) {
  const [first, last = first] = (process.env.SEEDS ?? `1-${count}`).split('-').map(Number)
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
}
