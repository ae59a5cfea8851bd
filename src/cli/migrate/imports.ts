import { basename } from 'node:path'
import { findNodeAtLocation, parseTree } from 'jsonc-parser'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { differencesIn } from './differences.ts'
import type { Migration } from './migration.ts'
import { OwnExports } from './missing-names.ts'
import { majorOf } from './msw-version.ts'
import { TSCONFIG } from './project.ts'
import { ListenCalls } from './second-listen.ts'
import { specifiersIn, type Specifier } from './specifiers.ts'
import { TextFile, type Edit } from './text-file.ts'
import { isComment, SOURCE_FILE, stringOf, tokensOf, type Token } from './tokens.ts'

const MSW = /^msw(\/|$)/
const MSW_1_ENTRY = /^msw(\/lib)?(\/node|\/native)?(\/index(\.m?js)?)?$/

/** Spares most files the tokenizer. Set-up code may use a server without importing msw. */
const MAY_MATTER =
  /msw|standin|onUnhandled|unhandledException|fetch failed|ctx\.|\.listen|WebSocket/i

/** Rewrites the project's imports of msw. Gives which of `msw` and `standin` it imported. */
export function rewriteImports(migration: Migration): ReadonlySet<string> {
  const exports = new OwnExports()
  const listenCalls = new ListenCalls()
  const imported = new Set<string>()
  for (const path of migration.project.files) {
    const isConfig = TSCONFIG.test(basename(path))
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
    file.apply(...ofMsw.flatMap((it) => redirect(migration, file, code, it, exports) ?? []))
    migration.plan.include(file)
  }
  listenCalls.report(migration)
  return imported
}

function redirect(
  { plan, versionOf, rewrite }: Migration,
  file: TextFile,
  code: readonly Token[],
  { name, start, isMocked }: Specifier,
  exports: OwnExports,
): Edit | undefined {
  const isLegacy = majorOf(versionOf(file.path)) === 1 && MSW_1_ENTRY.test(name)
  const subpath = isLegacy
    ? '/legacy'
    : name.slice('msw'.length).replace(`/lib/${WORKER_FILE}`, `/${WORKER_FILE}`)
  if (!exports.has(subpath.replace(/\?.*/, ''))) {
    plan.notice(
      file,
      start,
      `standin has no counterpart of "${name}". Import what you need from a documented path.`,
    )
    return undefined
  }
  for (const missing of exports.missingNames(subpath, code, start)) {
    plan.notice(file, missing.start, missing.message)
  }
  if (isLegacy && isMocked) {
    plan.notice(
      file,
      start,
      'msw 1 is now one module, so this mock replaces rest and setupServer alike.',
    )
  }
  return { start, end: start + name.length, text: (rewrite ? 'standin' : 'msw') + subpath }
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
