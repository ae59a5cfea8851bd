import { asString, own } from '../json.ts'
import { child, children, refOf, type Located, type OpenApiDocument } from './document.ts'

const MAX_HOPS = 8

/**
 * The path parameters whose `pattern` allows a slash, such as `shops/[^/]+`. Every operation is
 * routed at the start, so this looks at the document as it is written, and reads no schema.
 */
export function spanningParameters(document: OpenApiDocument, holders: Located[]): string[] {
  const follow = (start: unknown): unknown => {
    let value = start
    for (let hops = 0; hops < MAX_HOPS && !own(value, 'pattern') && refOf(value); hops++) {
      value = document.find(refOf(value)!)?.value
    }
    return value
  }
  const written = holders.flatMap((holder) => children(child(holder, 'parameters')))
  const inPath = written.map(([, it]) => follow(it.value)).filter((it) => own(it, 'in') === 'path')
  // The last of a name counts, which is the operation's own.
  return [...new Map(inPath.map((it) => [String(own(it, 'name')), it]))].flatMap(([name, it]) => {
    const pattern = asString(own(follow(own(it, 'schema')) ?? it, 'pattern')) ?? ''
    const withoutExclusions = pattern.replace(/\[\^(\\.|[^\]\\])*\]|\(\?<?![^)]*\)/g, '')
    // Some authors write a pattern as JavaScript does, between two slashes.
    return withoutExclusions.replace(/^\/(.*)\/[a-z]*$/s, '$1').includes('/') ? name : []
  })
}
