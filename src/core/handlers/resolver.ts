import type { Any, MaybePromise } from '../base/types.ts'
import type { DefaultBodyType, StrictRequest } from '../http/body-types.ts'
import type { HttpResponse, UntypedResponse } from '../http/http-response.ts'

export type ResponseResolverInfo<
  Extras extends Record<string, unknown>,
  RequestBody extends DefaultBodyType = DefaultBodyType,
> = {
  request: StrictRequest<RequestBody>
  requestId: string
  /** Schedules a clean-up for when the response has been sent, has failed or was cancelled. */
  finalize: (callback: () => MaybePromise<void>) => void
} & Extras

/** A response, or nothing to let the next handler try. */
export type ResponseResolverReturnType<ResponseBody extends DefaultBodyType = undefined> =
  | ([ResponseBody] extends [undefined]
      ? Response
      : ResponseBody extends Record<string, Any> | undefined
        ? HttpResponse<ResponseBody> | UntypedResponse
        : HttpResponse<ResponseBody>)
  | undefined
  | void

type Step<ResponseBody extends DefaultBodyType> = MaybePromise<
  ResponseResolverReturnType<ResponseBody>
>

export type AsyncResponseResolverReturnType<
  ResponseBody extends DefaultBodyType,
  // A type error prints this argument. As a member of the union, the advice would spoil inference.
  _Advice = 'Return HttpResponse.json(value), and not the value',
> = MaybePromise<
  | ResponseResolverReturnType<ResponseBody>
  | { [Symbol.iterator](): Iterator<Step<ResponseBody>, Step<ResponseBody>, undefined> }
  | { [Symbol.asyncIterator](): AsyncIterator<Step<ResponseBody>, Step<ResponseBody>, undefined> }
>

export type ResponseResolver<
  Extras extends Record<string, unknown> = Record<string, unknown>,
  RequestBody extends DefaultBodyType = DefaultBodyType,
  ResponseBody extends DefaultBodyType = undefined,
> = (
  info: ResponseResolverInfo<Extras, RequestBody>,
) => AsyncResponseResolverReturnType<ResponseBody>
