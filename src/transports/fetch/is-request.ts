import { web } from '../../core/base/platform.ts'
import { tagOf } from '../../core/http/body.ts'

/** Whether `fetch` takes its first argument for a request. Anything else is made into a URL. */
export function isRequest(input: unknown): input is Request {
  // The tag covers other realms. React Native's polyfill has none, and may not be the global class.
  return tagOf(input) === 'Request' || input instanceof web.Request || '_bodyInit' in Object(input)
}
