import { basename } from 'node:path'
import { findNodeAtLocation, parseTree } from 'jsonc-parser'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { differencesIn } from './differences.ts'
import type { Migration } from './migration.ts'
import { namesImportedAt, OwnExports } from './missing-names.ts'
import { majorOf } from './msw-version.ts'
import { redirectPaths } from './paths-into-msw.ts'
import { TSCONFIG } from './project.ts'
import { checkMayImportLegacy } from './published-code.ts'
import { ListenCalls } from './second-listen.ts'
import { specifiersIn, type Specifier } from './specifiers.ts'
import { TextFile, type Edit } from './text-file.ts'
import { isComment, SOURCE_FILE, stringOf, tokensOf, type Token } from './tokens.ts'

const MSW = /^msw(\/|$)/
const JEST_CONFIG = /^jest.*\.json$/
const INTERNAL = /^msw\/lib\/(?!mockServiceWorker\.js)/
const MSW_1_ENTRY = /^msw(\/lib)?(\/node|\/native)?(\/index(\.m?js)?)?$/

/** Spares most files the tokenizer. Set-up code may use a server without importing msw. */
const MAY_MATTER =
  /msw|standin|onUnhandled|unhandledException|(fetch|request) failed|ctx\.|\.listen|WebSocket/i

/** Rewrites the project's imports of msw. Gives which of `msw` and `standin` it imported. */
export function rewriteImports(migration: Migration): ReadonlySet<string> {
  const exports = new OwnExports()
  const listenCalls = new ListenCalls()
  const imported = new Set<string>()
  for (const path of migration.project.files) {
    const isConfig = [TSCONFIG, JEST_CONFIG].some((it) => it.test(basename(path)))
    if (!isConfig && (!SOURCE_FILE.test(path) || basename(path) === WORKER_FILE)) continue
    const file = new TextFile(path)
    if (!MAY_MATTER.test(file.text)) continue

    const tokens = isConfig ? [] : tokensOf(path, file.text)
    const specifiers = isConfig ? typesIn(file.text) : specifiersIn(tokens)
    for (const { name } of specifiers) {
      const [library] = name.split('/')
      if (library === 'msw' || library === 'standin') imported.add(library)
    }
    const code = tokens.filter((token) => !isComment(token))
    review(migration, file, code, specifiers)
    listenCalls.collect(file, code)
    const ofMsw = specifiers.filter(({ name }) => MSW.test(name))
    file.apply(
      ...ofMsw.flatMap((it) => redirect(migration, file, code, it, exports) ?? []),
      ...redirectPaths(migration, file, tokens.filter(isComment)),
    )
    migration.plan.include(file)
  }
  listenCalls.allow(migration)
  return imported
}

function redirect(
  migration: Migration,
  file: TextFile,
  code: readonly Token[],
  { name, start, isMocked }: Specifier,
  exports: OwnExports,
): Edit | undefined {
  const { plan, versionOf, rewrite } = migration
  const isLegacy = majorOf(versionOf(file.path)) === 1
  const subpath = subpathFor(name, isLegacy)
  const imported = namesImportedAt(code, start)
  const missing = exports.missingAmong(imported, subpath)
  // An import from inside msw moves to a public path only if all that it names is there.
  const isInternal = INTERNAL.test(name) && !(isLegacy && MSW_1_ENTRY.test(name))
  const isUnsure = isInternal && (imported.length === 0 || missing.length > 0)
  if (isUnsure || !exports.has(subpath.replace(/\?.*/, ''))) {
    plan.notice(
      file,
      start,
      `standin has no counterpart of "${name}". Import what you need from a documented path.`,
    )
    return undefined
  }
  if (subpath === '/legacy' && isLegacy) checkMayImportLegacy(migration, file)
  for (const it of missing) plan.notice(file, it.start, it.message)
  if (subpath === '/legacy' && isLegacy && isMocked) {
    plan.notice(
      file,
      start,
      'msw 1 is now one module, so this mock replaces rest and setupServer alike.',
    )
  }
  return { start, end: start + name.length, text: (rewrite ? 'standin' : 'msw') + subpath }
}

/** `''`, `'/node'` and so on. */
function subpathFor(name: string, isLegacy: boolean): string {
  if (isLegacy && (MSW_1_ENTRY.test(name) || INTERNAL.test(name))) return '/legacy'
  if (INTERNAL.test(name)) return /(?<=^msw\/lib)\/(node|browser|native)\b/.exec(name)?.[0] ?? ''
  return name.slice('msw'.length).replace(/^\/lib\//, '/')
}

function review(
  { plan, versionOf, rewrite }: Migration,
  file: TextFile,
  code: readonly Token[],
  specifiers: readonly Specifier[],
): void {
  const version = versionOf(file.path)
  for (const { start, message } of differencesIn(code, version)) plan.notice(file, start, message)

  // Such as a bundler's setting. The bare name is too common a word to point out.
  for (const token of rewrite || majorOf(version) === 1 ? code : []) {
    const isPath = /^\^?msw\/\w/.test(stringOf(token) ?? '')
    if (isPath && !specifiers.some(({ start }) => start === token.start + 1)) {
      plan.notice(
        file,
        token.start,
        'This names a module of msw but is no import, so it was left as it is.',
      )
    }
  }
}

function typesIn(tsconfig: string): Specifier[] {
  const tree = parseTree(tsconfig)
  const entries = (tree && findNodeAtLocation(tree, ['compilerOptions', 'types'])?.children) ?? []
  return entries.map(({ value, offset }) => ({ name: String(value), start: offset + 1 }))
}
