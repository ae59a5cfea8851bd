// What an editor shows, read from the installed package by TypeScript itself.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { example } from '../../support/example.js'
import { writeFiles } from '../../support/guide.js'

const { folder } = example('test/package/docs/project/.cache/hover')
const ts = createRequire(join(folder, 'entries.ts'))('typescript')
const entries = Object.keys(
  JSON.parse(readFileSync(join(root, 'test/package/builds/export-names.json'))),
)

const MISTAKES = `import { graphql, http } from 'standin'
http.get('/user', () => ({ name: 'Ada' }))
http.get('/user', async () => ({ name: 'Ada' }))
graphql.query('User', () => ({ data: {} }))`

writeFiles(folder, {
  'entries.ts': entries.map((it) => `import '${it}'`).join('\n'),
  'mistakes.ts': MISTAKES,
})
const program = ts.createProgram(
  ['entries.ts', 'mistakes.ts'].map((file) => join(folder, file)),
  {
    strict: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  },
)
const checker = program.getTypeChecker()

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
const isOurs = ({ declarations = [] }) =>
  declarations.some((it) => it.getSourceFile().fileName.includes('/standin/dist/'))
const isPublic = (symbol) =>
  isOurs(symbol) &&
  !/^(__|#|prototype$)/.test(symbol.name) &&
  !(
    ts.getCombinedModifierFlags(symbol.declarations[0]) &
    ts.ModifierFlags.NonPublicAccessibilityModifier
  )
const hasTag = (symbol, ...names) =>
  symbol.getJsDocTags(checker).some(({ name }) => names.includes(name))
const textOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker))

/** Each exported value, its members, and the members of what its calls take and give. */
const shown = new Map()

/** Their members are msw 1's, or are for another tool to call, or are a standard's. */
const OTHERS_SHAPES =
  /legacy| (mswDecorator|mswLoader|viteFinal|mock(Rollup)?Plugin|toHar|HttpMethods|RequestIntention)$|\.context$/

function note(symbol, name, depth) {
  if (shown.has(symbol)) return
  shown.set(symbol, name)
  if (depth === 0 || OTHERS_SHAPES.test(name)) return
  const type = checker.getTypeOfSymbol(symbol)
  const parts = type
    .getCallSignatures()
    .flatMap((call) => [
      checker.getAwaitedType(call.getReturnType()),
      ...call.parameters.map((it) => checker.getTypeOfSymbol(it)),
    ])
  // msw's handler classes are documented as classes. Their members are for its add-ons.
  const holders = [type, ...parts]
    .map((it) => it.getNonNullableType())
    .filter((it) => !it.getProperty('run'))
  for (const member of holders.flatMap((it) => it.getProperties()).filter(isPublic)) {
    note(member, `${name}.${member.name}`, depth - 1)
  }
}

for (const { moduleSpecifier } of program.getSourceFile(join(folder, 'entries.ts')).statements) {
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))) {
    const symbol = resolved(exported)
    if (symbol.flags & ts.SymbolFlags.Value)
      note(symbol, `${moduleSpecifier.text} ${exported.name}`, 2)
  }
}

const lacking = (isLacking) =>
  [...shown].filter(([symbol, name]) => isLacking(symbol, name)).map(([, name]) => name)

test('every public value, method and option has a sentence', () => {
  assert.ok([...shown.values()].includes('standin http.get'))
  assert.deepEqual(
    lacking((symbol) => !textOf(symbol) && !hasTag(symbol, 'deprecated')),
    [],
  )
})

test('a default is given by its tag', () => {
  assert.deepEqual(
    lacking((symbol) => /\b([Tt]he default is|unless set)\b/.test(textOf(symbol))),
    [],
  )
})

test('the main ones have an example', () => {
  const MAIN =
    / (http|http\.get|HttpResponse|graphql|ws|sse|group|state|delay|fault|bypass|passthrough|setup(Server|Worker|Mocks)|createNetworkFixture|from(OpenApi|Schema|Har)|cassette|withStandin|mountDevtools|llm|rpc)$/
  assert.deepEqual(
    lacking(
      (symbol, name) => MAIN.test(name) && !name.includes('legacy') && !hasTag(symbol, 'example'),
    ),
    [],
  )
})

test('a resolver that returns a plain object is told to use HttpResponse.json()', () => {
  const errors = program.getSemanticDiagnostics(program.getSourceFile(join(folder, 'mistakes.ts')))
  assert.equal(errors.length, 3)
  for (const { messageText } of errors) {
    assert.match(ts.flattenDiagnosticMessageText(messageText, '\n'), /HttpResponse\.json\(/)
  }
})
