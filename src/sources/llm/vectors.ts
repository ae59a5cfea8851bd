import { Random, type Seed } from '../../sample-data/random.ts'

/** Each word moves this many of a vector's numbers. */
const PLACES_PER_WORD = 8

/** How much of a vector is the text's own, which tells apart texts with the same words. */
const OWN_WEIGHT = 0.3

/** A unit vector that depends on the seed and the text alone. Texts that share words lie closer. */
export function vectorOf(text: string, dimensions: number, seed: Seed): Float32Array {
  const ofWords = new Float64Array(dimensions)
  for (const word of text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []) {
    const random = new Random(seed, 'word', word)
    for (let count = 0; count < PLACES_PER_WORD; count++) {
      ofWords[random.integer(0, dimensions - 1)]! += random.boolean() ? 1 : -1
    }
  }
  const random = new Random(seed, 'text', text)
  const own = new Float64Array(dimensions).map(() => random.fraction() - 0.5)
  const [wordsLength, ownLength] = [lengthOf(ofWords) || 1, lengthOf(own)]
  const sum = own.map((value, at) => (OWN_WEIGHT * value) / ownLength + ofWords[at]! / wordsLength)
  const length = lengthOf(sum)
  return new Float32Array(sum.map((value) => value / length))
}

function lengthOf(vector: Float64Array): number {
  let squares = 0
  for (const value of vector) squares += value * value
  return Math.sqrt(squares)
}
