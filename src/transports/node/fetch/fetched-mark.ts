import { hiddenField } from '../../../core/base/hidden-field.ts'
import { web } from '../../../core/base/platform.ts'

const address = /* @__PURE__ */ hiddenField<string>()
const fetchedPrototypes = new WeakMap<object, object>()
let immutableHeaders: object | undefined

/**
 * Sets what the `Response` constructor cannot, in a way that survives `clone()`. It changes
 * prototypes, because defining as many properties on each response takes several times as long.
 */
export function markAsFetched(response: Response, url: string): Response {
  const own: object = Object.getPrototypeOf(response)
  let fetched = fetchedPrototypes.get(own)
  if (!fetched) fetchedPrototypes.set(own, (fetched = fetchedPrototypeOver(own)))
  address.set(response, url)
  return Object.setPrototypeOf(response, fetched)
}

/** Whether a response has fields of its own, or has been delivered, and so must be copied first. */
export function isMarked(response: Response): boolean {
  return Object.hasOwn(response, 'clone') || address.get(response) !== undefined
}

function fetchedPrototypeOver(prototype: object): object {
  return Object.create(prototype, {
    url: {
      get(this: Response) {
        return address.get(this)
      },
    },
    // Guarded when they are asked for, since many callers read only the body.
    headers: {
      get(this: Response) {
        return guarded(Reflect.get(prototype, 'headers', this))
      },
    },
    type: { value: 'basic' },
    constructor: { value: web.Response },
    clone: { value: cloneFetched, writable: true, configurable: true },
  })
}

function guarded(headers: Headers): Headers {
  immutableHeaders ??= Object.create(web.Headers.prototype, {
    append: { value: refuseChange },
    delete: { value: refuseChange },
    set: { value: refuseChange },
  })
  const isGuarded = Object.getPrototypeOf(headers) === immutableHeaders
  return isGuarded ? headers : Object.setPrototypeOf(headers, immutableHeaders!)
}

function cloneFetched(this: Response): Response {
  return markAsFetched(web.Response.prototype.clone.call(this), this.url)
}

function refuseChange(): never {
  throw new TypeError('immutable')
}
