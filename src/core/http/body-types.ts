import type { Any } from '../base/types.ts'

export type JsonBodyType = Record<string, Any> | string | number | boolean | null | undefined

export type DefaultRequestMultipartBody = Record<string, string | File | Array<string | File>>

export type DefaultBodyType = JsonBodyType | DefaultRequestMultipartBody

/** A `Request` whose JSON body has a type. */
export interface StrictRequest<BodyType extends JsonBodyType> extends Request {
  json(): Promise<BodyType>
  clone(): StrictRequest<BodyType>
}
