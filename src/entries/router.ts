export type { RouterRequest } from '../sources/router/request.ts'
export type { RouterResponse } from '../sources/router/response.ts'
export { createRouter } from '../sources/router/router.ts'
export type {
  NextFunction,
  Router,
  RouterCallback,
  RouterErrorCallback,
  RouterRoute,
} from '../sources/router/types.ts'
