import { web } from '../../core/base/platform.ts'

export function domError(name: string, message: string): Error {
  const Exception = globalThis.DOMException ?? web.DOMException
  return Exception ? new Exception(message, name) : Object.assign(new Error(message), { name })
}
