export const HttpMethods = {
  HEAD: 'HEAD',
  GET: 'GET',
  POST: 'POST',
  PUT: 'PUT',
  PATCH: 'PATCH',
  OPTIONS: 'OPTIONS',
  DELETE: 'DELETE',
} as const

export type HttpMethods = (typeof HttpMethods)[keyof typeof HttpMethods]

/** In msw it is an enum, whose members are types too. */
export declare namespace HttpMethods {
  type HEAD = 'HEAD'
  type GET = 'GET'
  type POST = 'POST'
  type PUT = 'PUT'
  type PATCH = 'PATCH'
  type OPTIONS = 'OPTIONS'
  type DELETE = 'DELETE'
}
