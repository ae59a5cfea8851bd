import type { OpenApiDocument } from '../document/document.ts'
import { LIMITS } from '../limits.ts'
import type { Schema } from '../schema/schema.ts'

/** Enough for the hardest published schemas, and a fraction of a second on one that has no value. */
const MAX_RETRIES = 3000

/** Keeps the work on one body within bounds. */
export class Budget {
  readonly #document: OpenApiDocument
  #values = 0
  #characters = 0
  #retries = 0

  constructor(document: OpenApiDocument) {
    this.#document = document
  }

  /** Once retries have run out, each value gets only its first try. */
  mayRetry(cost: number = 1): boolean {
    return (this.#retries += cost) <= MAX_RETRIES && this.#values < LIMITS.generatedValues / 2
  }

  spendValue(schema: Schema): void {
    this.#values++
    this.expectValues(0, schema)
  }

  /** Refuses before the work is done. */
  expectValues(count: number, schema: Schema): void {
    if (this.#values + count <= LIMITS.generatedValues) return
    throw this.#refusal(schema, `${LIMITS.generatedValues} values`)
  }

  spendCharacters(count: number, schema: Schema): void {
    if ((this.#characters += count) <= LIMITS.generatedCharacters) return
    throw this.#refusal(schema, `${LIMITS.generatedCharacters} characters`)
  }

  #refusal(schema: Schema, limit: string): Error {
    return this.#document.error(
      schema.pointer,
      `This schema takes a generated body over the limit of ${limit}. Lower its minimum, or give the response an example.`,
    )
  }
}
