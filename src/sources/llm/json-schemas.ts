import type { Random } from '../../sample-data/random.ts'

/** One JSON Schema, ready for use. */
export interface UsableSchema {
  /** Where the schema cannot be met, `value` is the nearest that was found. */
  sample(random: Random): { readonly value: unknown; readonly isValid: boolean }
  /** Each `problem` completes a sentence about the part that `path` leads to. */
  violationsOf(
    value: unknown,
  ): ReadonlyArray<{ readonly path: ReadonlyArray<string | number>; readonly problem: string }>
}

/** The entry hands this in, since the code is the OpenAPI source's. `name` is for error messages. */
export type ReadSchema = (schema: Record<string, unknown>, name: string) => UsableSchema
