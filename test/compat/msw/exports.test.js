// Reads what the real packages export, and fails on any import path or name that standin lacks.
import assert from 'node:assert/strict'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { after, describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import ts from 'typescript'
import { root } from '../../../scripts/setup.js'
import { importStandin } from '../../support/standin.js'

const requireStandin = createRequire(join(root, 'package.json'))
const PACKAGES = {
  standin: root,
  msw2: join(root, 'node_modules/msw2'),
  msw3: join(import.meta.dirname, 'node_modules/msw3'),
}

/** Each import path of a package, such as `/node`, with its files of code and of types. */
function entriesOf(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json')))
  return Object.entries(exports).flatMap(([key, target]) => {
    const subpath = key.slice(1)
    if (subpath === '/experimental') return []
    const files = filesOf(target).map((file) => join(folder, file))
    const types = files.find((file) => /\.d\.m?ts$/.test(file))
    const code = types && files.find((file) => /\.m?js$/.test(file))
    if (!subpath.endsWith('*')) return [{ subpath, types, code }]
    return readdirSync(dirname(code))
      .filter((file) => file.endsWith('.js'))
      .map((file) => (pattern) => pattern.replace('*', basename(file, '.js')))
      .map((fill) => ({ subpath: fill(subpath), types: fill(types), code: fill(code) }))
  })
}

function filesOf(target) {
  return typeof target === 'string' ? [target] : Object.values(target ?? {}).flatMap(filesOf)
}

/** Gives a function that lists a module's exports as a user's compiler sees them. */
function readDeclarations(specifiers) {
  const project = mkdtempSync(join(tmpdir(), 'standin-exports-'))
  after(() => rmSync(project, { recursive: true }))
  mkdirSync(join(project, 'node_modules'))
  symlinkSync(root, join(project, 'node_modules/standin'), 'junction')
  const file = join(project, 'imports.mts')
  writeFileSync(file, specifiers.map((it) => `import * as _ from ${JSON.stringify(it)}`).join('\n'))

  const program = ts.createProgram([file], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  })
  const checker = program.getTypeChecker()
  return (specifier) => {
    const { moduleSpecifier } =
      program.getSourceFile(file).statements[specifiers.indexOf(specifier)]
    const module = checker.getSymbolAtLocation(moduleSpecifier)
    assert.ok(module, `${specifier} has no declarations.`)
    return checker.getExportsOfModule(module).flatMap((symbol) => {
      const isAlias = symbol.flags & ts.SymbolFlags.Alias
      const { flags } = isAlias ? checker.getAliasedSymbol(symbol) : symbol
      return ['Type', 'Value']
        .filter((meaning) => flags & ts.SymbolFlags[meaning])
        .map((meaning) => `${meaning.toLowerCase()} ${symbol.name}`)
    })
  }
}

const peers = { 'msw 2': entriesOf(PACKAGES.msw2), 'msw 3': entriesOf(PACKAGES.msw3) }
const declared = readDeclarations(
  Object.values(peers)
    .flat()
    .flatMap(({ subpath, code }) => (code ? [code, `standin${subpath}`] : [])),
)

function assertHasAll(ours, theirs) {
  assert.notEqual(theirs.length, 0)
  assert.deepEqual(
    theirs.filter((name) => !ours.includes(name)),
    [],
  )
}

for (const [peer, entries] of Object.entries(peers)) {
  describe(`standin has all that ${peer} exports`, () => {
    for (const { subpath, types, code } of entries) {
      const ours = `standin${subpath}`
      if (!code) {
        test(`msw${subpath}`, () => {
          const target = requireStandin('standin/package.json').exports[`.${subpath}`]
          assert.ok(readFileSync(join(root, types ? target.types : target)).length > 0)
        })
        continue
      }
      test(`msw${subpath}: values`, async () => {
        const theirs = Object.keys(await import(pathToFileURL(code)))
        assertHasAll(Object.keys(await importStandin(subpath)), theirs)
        assertHasAll(Object.keys(requireStandin(ours)), theirs)
      })
      test(`msw${subpath}: declarations`, () => assertHasAll(declared(ours), declared(code)))
    }
  })
}
