import type { DescMethod, Registry } from '@bufbuild/protobuf'
import type { Seed } from '../../sample-data/random.ts'
import type { Resolve } from './types.ts'

/** One method, and how it is to be answered. */
export interface MockedMethod {
  readonly method: DescMethod
  /** Undefined for a method that answers with seeded data. */
  readonly resolve: Resolve | undefined
  readonly seed: Seed
  readonly registry: Registry | undefined
}

export function takesStream({ methodKind }: DescMethod): boolean {
  return methodKind === 'client_streaming' || methodKind === 'bidi_streaming'
}

export function givesStream({ methodKind }: DescMethod): boolean {
  return methodKind === 'server_streaming' || methodKind === 'bidi_streaming'
}
