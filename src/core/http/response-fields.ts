import { unguardHeaders } from './headers.ts'

type ResponseFields = Partial<
  Pick<Response, 'status' | 'statusText' | 'ok' | 'type' | 'url' | 'redirected'>
>

const FIELDS = ['status', 'statusText', 'ok', 'type', 'url', 'redirected'] as const

/** Sets fields that the `Response` constructor cannot, in a way that survives `clone()`. */
export function setResponseFields(response: Response, fields: ResponseFields): Response {
  for (const name in fields) define(response, name, fields[name as keyof ResponseFields])
  define(response, 'clone', cloneWithFields)
  return response
}

function cloneWithFields(this: Response): Response {
  const clone: Response = Object.getPrototypeOf(this).clone.call(this)
  if (this.headers.has('set-cookie') && !clone.headers.has('set-cookie')) {
    unguardHeaders(clone, this.headers)
  }
  return setResponseFields(clone, Object.fromEntries(FIELDS.map((name) => [name, this[name]])))
}

function define(response: Response, name: string, value: unknown): void {
  Object.defineProperty(response, name, { value, configurable: true, writable: true })
}
