// Settings and scripts may name a file inside msw's folder. Many Jest projects map "msw/node" to
// one, because msw does not resolve under jsdom otherwise.
import type { Migration } from './migration.ts'
import type { Edit, TextFile } from './text-file.ts'
import type { Token } from './tokens.ts'

const PATH_INTO_MSW = /(?<=node_modules\/)msw\/lib\/([\w./$-]*)/g
const ENTRY = /^(core|node|browser|native)(?:\/index(\.m?js|\.d\.m?ts)?)?$/
const OTHER_FILES: Readonly<Record<string, string>> = {
  'mockServiceWorker.js': 'worker/mockServiceWorker.js',
  'iife/index.js': 'standin.iife.js',
}

/** The edits that lead each such path to standin's file. One that has none is pointed out. */
export function redirectPaths(
  { plan, rewrite }: Migration,
  file: TextFile,
  comments: readonly Token[] = [],
): Edit[] {
  return [...file.text.matchAll(PATH_INTO_MSW)].flatMap(({ 0: path, 1: inside, index }) => {
    if (comments.some(({ start, value }) => start < index && index < start + value.length))
      return []
    const counterpart = counterpartOf(inside!)
    if (counterpart) {
      const text = `${rewrite ? 'standin' : 'msw'}/dist/${counterpart}`
      return { start: index, end: index + path.length, text }
    }
    plan.notice(file, index, `standin has no file like ${path}. It needs no mapping in Jest.`)
    return []
  })
}

function counterpartOf(path: string): string | undefined {
  if (Object.hasOwn(OTHER_FILES, path)) return OTHER_FILES[path]
  const [, entry, extension = ''] = ENTRY.exec(path) ?? []
  if (!entry) return undefined
  const format = extension.includes('m') ? 'm' : 'c'
  const ending = extension.startsWith('.d') ? `d.${format}ts` : `${format}js`
  return `${entry === 'core' ? 'index' : entry}.${ending}`
}
