import { nearestName } from '../base/option-check.ts'
import { pageUrl } from '../base/platform.ts'
import type { Difference } from '../handlers/route.ts'
import { redactUrl } from '../http/redaction.ts'
import { splitUrl, type UrlParts } from '../http/url.ts'
import type { Path } from '../routing/path-params.ts'
import { compilePath } from '../routing/path-pattern.ts'

const ORIGIN_AND_PATH = /^((?:[^/]*:)?\/\/[^/]*|\*[^/]*)?(.*?)(?:\?[^/]*=.*)?$/s

/** How a URL differs from a handler's path. Gives undefined if the two have little in common. */
export function urlDifferences(path: Path, url: UrlParts): Difference[] | undefined {
  const matches = (pattern: Path, href: string): unknown =>
    compilePath(pattern).match(splitUrl(href))
  if (typeof path !== 'string') return matches(path, url.href) ? [] : undefined
  if (url.base && !/^(\*|([^/]*:)?\/\/)/.test(path)) {
    path = `${url.base.slice(0, -1)}${path.replace(/^\.?\//, '')}`
  }

  const [, origin = '', pathname = ''] = ORIGIN_AND_PATH.exec(path)!
  const isOpen = origin.startsWith('*') || !path.startsWith(`${origin}/`)
  // The texts are compared first, since compiling every handler's path would make each miss slow.
  const differences = pathDifferences(pathname, url.pathname, isOpen && !origin.includes('//'))
  if (!differences) return undefined
  if (matches(path, url.href)) return []

  const page = pageUrl()
  const expected = origin || (page && splitUrl(page).origin)
  if (!expected) {
    const text =
      'a relative path cannot match where there is no page: give it an origin, start it with "*", or set baseUrl'
    differences.push({ text, distance: 1 })
  } else if (expected !== '*' && !matches(expected, url.origin)) {
    differences.push({ text: `the origin is ${url.origin}, expected ${expected}`, distance: 2 })
  }
  return differences.length > 0 ? differences : [{ text: 'the path does not fit', distance: 2 }]
}

/**
 * Removes the segments that agree, from both ends. Describes the rest if at most one segment is
 * left on each side.
 */
function pathDifferences(
  pattern: string,
  pathname: string,
  hasOpenStart: boolean,
): Difference[] | undefined {
  const wanted = pattern.split('/').filter(Boolean)
  let sent = pathname.split('/').filter(Boolean)
  if (pattern.endsWith('*')) sent = hasOpenStart ? sent : sent.slice(0, wanted.length)
  else if (hasOpenStart) sent = sent.slice(Math.max(0, sent.length - wanted.length))

  let literalsInCommon = 0
  for (const end of [0, -1]) {
    while (wanted.length > 0 && sent.length > 0) {
      const segment = wanted.at(end)!
      if (segment.toLowerCase() === sent.at(end)!.toLowerCase()) literalsInCommon++
      else if (!/[:*({]/.test(segment)) break
      wanted.splice(end, 1)
      sent.splice(end, 1)
    }
  }

  const differences: Difference[] = []
  const add = (text: string, distance: number): number => differences.push({ text, distance })
  const [missing, ...moreMissing] = wanted.filter((segment) => !/.[?*]$/.test(segment))
  const [extra, ...moreExtra] = sent.map(redactUrl)
  if (moreMissing.length + moreExtra.length > 0) return undefined
  if (missing && extra) {
    if (!nearestName(extra, [missing])) return undefined
    add(`the path has "${extra}", expected "${missing}"`, 1)
  } else if (missing || extra) {
    if (literalsInCommon === 0) return undefined
    add(missing ? `the path lacks "/${missing}"` : `the path has an extra "/${extra}"`, 3)
  }
  if (/.\/$/.test(pattern) && !pathname.endsWith('/')) add('the path lacks the trailing slash', 1)
  else if (pathname.includes('//')) add('the path has a doubled slash', 1)
  return differences
}
