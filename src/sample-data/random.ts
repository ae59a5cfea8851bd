export type Seed = string | number

/** Random numbers that depend on nothing but their seeds: the same in every runtime and run. */
export class Random {
  #state: number

  constructor(...seeds: Seed[]) {
    this.#state = hash(JSON.stringify(seeds))
  }

  /** From 0 up to, but not including, 1. A Weyl sequence, scrambled. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0
    return scramble(this.#state) / 2 ** 32
  }

  /** Both ends are included. */
  integer(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1))
  }

  boolean(): boolean {
    return this.fraction() < 0.5
  }

  /** The list must not be empty. */
  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.integer(0, items.length - 1)]!
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const ranked = items.map((item) => ({ item, rank: this.fraction() }))
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item)
  }

  characters(alphabet: string, length: number): string {
    return Array.from({ length }, () => this.pick(alphabet)).join('')
  }

  /**
   * A generator for one part of a value, such as a property. It draws nothing from this one, so a
   * new property leaves its siblings as they were.
   */
  branch(key: Seed): Random {
    return new Random(this.#state, key)
  }
}

/** FNV-1a. */
function hash(text: string): number {
  let state = 0x811c9dc5
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x01000193)
  }
  return scramble(state)
}

/** MurmurHash3's finaliser, after which each bit depends on every bit of the input. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35)
  return (value ^ (value >>> 16)) >>> 0
}
