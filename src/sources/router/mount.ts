import { splitUrl } from '../../core/http/url.ts'
import type { PathParams } from '../../core/routing/path-params.ts'
import { compilePath, type PathPattern } from '../../core/routing/path-pattern.ts'

const ORIGIN = /^(\*(?=\/|$)|([^/?#]*:)?\/\/(\([^)]*\)|[^/])*)/
const ANYWHERE = 'http://router'

/** A pattern taken apart, to match parts of a request's URL against. */
export class Mount {
  readonly #origin: PathPattern
  readonly #pattern: PathPattern

  constructor(pattern: string) {
    const path = pattern === '*' ? '/*' : pattern.replace(ORIGIN, '')
    this.#origin = compilePath(ORIGIN.exec(pattern)?.[0] ?? '*')
    this.#pattern = compilePath(path.replace(/^\/?/, '/'))
  }

  /** A router with no base may have scopes on several origins. */
  isOn(origin: string): boolean {
    return this.#origin.match(splitUrl(origin)) !== undefined
  }

  /** Takes the pattern off the start of a path. Undefined if the path is not under it. */
  split(path: string): { params: PathParams; rest: string } | undefined {
    for (const at of boundariesOf(path).reverse()) {
      const params = this.#match(path.slice(0, at))
      if (params) return { params, rest: path.slice(at) }
    }
    return undefined
  }

  /**
   * The end of a path that the pattern matched with `params`. A group or the option `baseUrl`
   * may have put more in front, of which a router knows nothing.
   */
  tailOf(path: string, params: PathParams): string {
    const values = Object.values(params).map(String)
    const start = boundariesOf(path).find((at) => {
      const own = this.#match(path.slice(at))
      return own && Object.values(own).every((value) => values.includes(String(value)))
    })
    return path.slice(start)
  }

  #match(path: string): PathParams | undefined {
    return this.#pattern.match(splitUrl(ANYWHERE + path), ANYWHERE)
  }
}

/** Where each segment starts, and where the last one ends. */
function boundariesOf(path: string): number[] {
  const slashes = Array.from(path.matchAll(/\//g), ({ index }) => index)
  return path.endsWith('/') ? slashes : [...slashes, path.length]
}
