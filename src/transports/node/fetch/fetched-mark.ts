import { web } from '../../../core/base/platform.ts'

/** A constructor that returns its argument lets a subclass put a private field on any object. */
const Adopting = function (target: object): object {
  return target
} as unknown as new (target: object) => object

class Address extends Adopting {
  readonly #url: string

  constructor(response: Response, url: string) {
    super(response)
    this.#url = url
  }

  static of(response: object): string | undefined {
    return #url in response ? response.#url : undefined
  }
}

const fetchedPrototypes = new WeakMap<object, object>()
let immutableHeaders: object | undefined

/**
 * Sets what the `Response` constructor cannot, in a way that survives `clone()`. It changes
 * prototypes, because defining as many properties on each response takes several times as long.
 */
export function markAsFetched(response: Response, url: string): Response {
  immutableHeaders ??= Object.create(web.Headers.prototype, {
    append: { value: refuseChange },
    delete: { value: refuseChange },
    set: { value: refuseChange },
  })
  Object.setPrototypeOf(response.headers, immutableHeaders!)
  const own: object = Object.getPrototypeOf(response)
  if (!fetchedPrototypes.has(own)) fetchedPrototypes.set(own, fetchedPrototypeOver(own))
  return Object.setPrototypeOf(new Address(response, url), fetchedPrototypes.get(own)!)
}

/** Whether a response has fields of its own, or has been delivered, and so must be copied first. */
export function isMarked(response: Response): boolean {
  return Object.hasOwn(response, 'clone') || Address.of(response) !== undefined
}

function fetchedPrototypeOver(prototype: object): object {
  return Object.create(prototype, {
    url: {
      get(this: Response) {
        return Address.of(this)
      },
    },
    type: { value: 'basic' },
    constructor: { value: web.Response },
    clone: { value: cloneFetched, writable: true, configurable: true },
  })
}

function cloneFetched(this: Response): Response {
  return markAsFetched(web.Response.prototype.clone.call(this), this.url)
}

function refuseChange(): never {
  throw new TypeError('immutable')
}
