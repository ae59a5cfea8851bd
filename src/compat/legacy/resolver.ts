import { describeValue } from '../../core/base/errors.ts'
import type { Any, MaybePromise } from '../../core/base/types.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'
import { isResponse } from '../../core/http/response-source.ts'
import type { DefaultContext } from './context.ts'
import type { MockedRequest } from './mocked-request.ts'
import {
  invalidResponse,
  isMockedResponse,
  type MockedResponse,
  type ResponseComposition,
} from './response.ts'

export type ResponseResolverReturnType<Result> = Result | undefined | void

type Step<Result> = MaybePromise<ResponseResolverReturnType<Result>>

export type AsyncResponseResolverReturnType<Result> =
  | Step<Result>
  | Generator<Step<Result>, Step<Result>, Step<Result>>

export type ResponseResolver<
  RequestType = MockedRequest,
  ContextType = DefaultContext,
  BodyType extends DefaultBodyType = Any,
> = (
  req: RequestType,
  res: ResponseComposition<BodyType>,
  ctx: ContextType,
) => AsyncResponseResolverReturnType<MockedResponse<BodyType>>

/** Calls a resolver for each request, or steps the generator that it returned the first time. */
export class ResolverCalls {
  #generator: Iterator<unknown> | AsyncIterator<unknown> | undefined
  /** Repeated once the generator has finished. */
  #last: MockedResponse | undefined

  async next(callResolver: () => unknown): Promise<MockedResponse | undefined> {
    if (!this.#generator) {
      const result = callResolver()
      if (!isGenerator(result)) return checked(await result)
      this.#generator = result
    }
    const step = await this.#generator.next()
    const response = checked(await step.value)
    this.#last = response ?? this.#last
    return step.done ? this.#last : response
  }
}

function isGenerator(value: unknown): value is Iterator<unknown> | AsyncIterator<unknown> {
  return typeof (value as Partial<Iterator<unknown>> | undefined)?.next === 'function'
}

function checked(result: unknown): MockedResponse | undefined {
  if (!result) return undefined
  if (isMockedResponse(result)) return result
  const fix = isResponse(result)
    ? 'To return a Response, declare the handler with http or graphql from "standin".'
    : `Wrap it: return res(${typeof result === 'function' ? 'transformer' : 'ctx.json(value)'}).`
  throw invalidResponse(
    `The resolver returned ${describeValue(result)}, not the result of res(). ${fix}`,
  )
}
