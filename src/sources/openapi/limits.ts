/** Each is well above what published documents need. docs/openapi.md lists them. */
export const LIMITS = {
  /** Of one document, with all that it refers to. */
  files: 20_000,
  characters: 268_435_456,
  /** Of one example, one generated body or one request body. */
  body: { values: 500_000, depth: 200 },
  /** Of `$ref`, `allOf` and their like, applied one within another to the same value. */
  compositionDepth: 200,
  generatedValues: 100_000,
  generatedCharacters: 5_000_000,
  generatedDepth: 64,
} as const
