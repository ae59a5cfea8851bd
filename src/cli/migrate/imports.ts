import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { findNodeAtLocation, parseTree } from 'jsonc-parser'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { differencesIn } from './differences.ts'
import type { Migration } from './migration.ts'
import { specifiersIn, type Specifier } from './specifiers.ts'
import { TextFile, type Edit } from './text-file.ts'
import { isComment, SOURCE_FILE, stringOf, tokensOf, type Token } from './tokens.ts'

const MSW = /^msw(\/|$)/
const MSW_1_ENTRY = /^msw(\/lib)?(\/node|\/native)?(\/index(\.m?js)?)?$/
const TSCONFIG = /^[jt]sconfig.*\.json$/

/** Spares most files the tokenizer. Set-up code may use a server without importing msw. */
const MAY_MATTER = /msw|standin|graphql|onUnhandled|unhandledException|fetch failed|ctx\./i

/** Rewrites the project's imports of msw, and tells whether it imports standin by name. */
export function rewriteImports(migration: Migration): { isStandinImported: boolean } {
  const subpaths = exportedSubpaths()
  let isStandinImported = false
  for (const path of migration.project.files) {
    const isConfig = TSCONFIG.test(basename(path))
    if (!isConfig && (!SOURCE_FILE.test(path) || basename(path) === WORKER_FILE)) continue
    const file = new TextFile(path)
    if (!MAY_MATTER.test(file.text)) continue

    const tokens = isConfig ? [] : tokensOf(path, file.text)
    const specifiers = isConfig ? typesIn(file.text) : specifiersIn(tokens)
    isStandinImported ||= specifiers.some(({ name }) => /^standin(\/|$)/.test(name))
    review(migration, file, tokens, specifiers)
    const ofMsw = specifiers.filter(({ name }) => MSW.test(name))
    file.apply(...ofMsw.flatMap((it) => redirect(migration, file, it, subpaths) ?? []))
    migration.plan.include(file)
  }
  return { isStandinImported }
}

function redirect(
  { plan, majorOf, rewrite }: Migration,
  file: TextFile,
  { name, start, isMocked }: Specifier,
  subpaths: readonly string[],
): Edit | undefined {
  const isLegacy = majorOf(file.path) === 1 && MSW_1_ENTRY.test(name)
  const subpath = isLegacy
    ? '/legacy'
    : name.slice('msw'.length).replace(`/lib/${WORKER_FILE}`, `/${WORKER_FILE}`)
  if (!subpaths.includes(subpath.replace(/\?.*/, ''))) {
    plan.notice(
      file,
      start,
      `standin has no counterpart of "${name}". Import what you need from a documented path.`,
    )
    return undefined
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
  { plan, project, majorOf, rewrite }: Migration,
  file: TextFile,
  tokens: readonly Token[],
  specifiers: readonly Specifier[],
): void {
  const code = tokens.filter((token) => !isComment(token))
  const major = majorOf(file.path)
  for (const { start, message } of differencesIn(code, major)) plan.notice(file, start, message)

  const graphql = specifiers.find(({ name }) => /^graphql(\/|$)/.test(name))
  const cameWithMsw = major === 1 || major === 2
  if (graphql && cameWithMsw && !project.manifests.some((it) => it.specifierOf('graphql'))) {
    plan.notice(
      file,
      graphql.start,
      'msw installed graphql, and standin does not. Add it to your dependencies.',
    )
  }

  // Such as a bundler's setting. The bare name is too common a word to point out.
  for (const token of rewrite || major === 1 ? code : []) {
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

/** `''`, `'/node'` and so on. */
function exportedSubpaths(): string[] {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8')
  return Object.keys((JSON.parse(manifest) as { exports: object }).exports).map((it) => it.slice(1))
}
