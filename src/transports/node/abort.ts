import { builtin } from './builtins.ts'

/** A controller whose signal Node's `Request` accepts, even where a DOM emulator owns the global. */
export function createNativeAborter(): AbortController {
  return builtin('util').transferableAbortController()
}
