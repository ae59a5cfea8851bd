import { brand } from '../../core/base/brand.ts'
import { describeValue, StandinError } from '../../core/base/errors.ts'
import type { Any, MaybePromise } from '../../core/base/types.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'
import { createHeaders, type LegacyHeaders } from './headers.ts'

export interface MockedResponse<BodyType extends DefaultBodyType = Any> {
  body: BodyType
  status: number
  statusText: string
  headers: LegacyHeaders
  once: boolean
  passthrough: boolean
  /** In milliseconds. */
  delay?: number
}

export type ResponseTransformer<
  BodyType extends GivenBodyType = Any,
  GivenBodyType extends DefaultBodyType = Any,
> = (res: MockedResponse<GivenBodyType>) => MaybePromise<MockedResponse<BodyType>>

export type ResponseFunction<BodyType extends DefaultBodyType = Any> = (
  ...transformers: ResponseTransformer<BodyType>[]
) => MaybePromise<MockedResponse<BodyType>>

export type ResponseComposition<BodyType extends DefaultBodyType = Any> =
  ResponseFunction<BodyType> & {
    /** Answers this request, after which the handler steps aside until `restoreHandlers()`. */
    once: ResponseFunction<BodyType>
    /** Throws, and so fails the client's request. */
    networkError(message: string): void
  }

export type ResponseCompositionOptions<BodyType> = {
  defaultTransformers?: ResponseTransformer<BodyType>[]
  mockedResponseOverrides?: Partial<MockedResponse>
}

export class NetworkError extends Error {
  static {
    brand(this, 'NetworkError')
  }

  override readonly name: string = 'NetworkError'
}

/** What `res()` starts from: a 200 with no body. */
export const defaultResponse: Omit<MockedResponse, 'headers'> = {
  status: 200,
  statusText: 'OK',
  body: null,
  delay: 0,
  once: false,
  passthrough: false,
}

/** Makes a `res` of your own. Transformers run from right to left, so the defaults run last. */
export function createResponseComposition<BodyType extends DefaultBodyType>(
  overrides?: Partial<MockedResponse<BodyType>> | null,
  defaultTransformers: ResponseTransformer<BodyType>[] = [],
): ResponseFunction {
  return async (...transformers) => {
    // The header is part of what msw 1's users have in their snapshots.
    const headers = createHeaders(overrides?.headers ?? { 'x-powered-by': 'msw' })
    let built: MockedResponse = { ...defaultResponse, ...overrides, headers }
    for (const transform of [...defaultTransformers, ...transformers].filter(Boolean).reverse()) {
      if (typeof transform !== 'function') {
        throw invalidResponse(
          `res() takes transformers, but got ${describeValue(transform)}. Wrap it: res(ctx.json(value)).`,
        )
      }
      built = await transform(built)
      if (!isMockedResponse(built)) {
        throw invalidResponse(
          `A transformer given to res() returned ${describeValue(built)}. End it with "return res".`,
        )
      }
    }
    return built
  }
}

/** The `res` that resolvers get. */
export const response: ResponseComposition & { networkError(message: string): never } =
  /* @__PURE__ */ Object.assign(createResponseComposition(), {
    once: createResponseComposition({ once: true }),
    networkError(message: string): never {
      throw new NetworkError(message)
    },
  })

export function isMockedResponse(value: unknown): value is MockedResponse {
  const candidate = value as Partial<MockedResponse & Response> | null | undefined
  return typeof candidate?.headers?.get === 'function' && !candidate.arrayBuffer
}

export function invalidResponse(message: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_RESPONSE', message)
}
