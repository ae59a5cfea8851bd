import assert from 'node:assert/strict'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../../scripts/setup.js'
import { example } from '../../support/example.js'
import { pages } from './pages.js'

const project = example('test/package/docs/project')
const TSC = '../../../../../node_modules/typescript/bin/tsc'

const samples = pages.flatMap(({ path, text }) =>
  Array.from(text.matchAll(/^ *```(js|jsx|ts|tsx)\n(.*?)^ *```/gms), (match) => ({
    path,
    language: match[1],
    line: text.slice(0, match.index).split('\n').length,
    code: match[2],
  })),
)

/** Each sample is a module of its own, padded so that an error's line is that of the page. */
function compile(name, chosen, options) {
  const folder = join(project.folder, '.cache', name)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const files = chosen.map(({ path, language, line, code }) => {
    const file = `${path.replaceAll('/', '-')}-${line}.${language}`
    writeFileSync(join(folder, file), '\n'.repeat(line) + code)
    return file
  })
  const compilerOptions = {
    strict: true,
    noEmit: true,
    checkJs: true,
    skipLibCheck: true,
    target: 'esnext',
    module: 'preserve',
    moduleDetection: 'force',
    types: ['node', 'vite/client', 'vitest/globals', 'standin/vite/client'],
    ...options,
  }
  const given = ['../../given.d.ts', '../../modules.d.ts']
  const config = { compilerOptions, files: [...given, ...files] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))
  return { folder, check: () => project.run(TSC, ['-p', folder]) }
}

function assertCompiles({ check }) {
  const { status, output } = check()
  assert.equal(status, 0, output)
}

const isCypress = ({ path }) => path.includes('cypress')
const isTypeScript = (sample) => sample.language.startsWith('ts') && !isCypress(sample)
// JavaScript has no annotations, so a parameter may go without a type.
const AS_JAVASCRIPT = { noImplicitAny: false }

test('the TypeScript samples compile', () => {
  const program = compile('ts', samples.filter(isTypeScript))
  const spec = join(root, 'test/package/docs/project/pets.yaml')
  const out = join(program.folder, 'api')
  const generated = project.run('standin/dist/cli/main.mjs', ['generate', spec, '-o', out])
  assert.equal(generated.status, 0, generated.output)
  assertCompiles(program)
})

test('the JavaScript samples compile', () => {
  const chosen = samples.filter((sample) => !isTypeScript(sample) && !isCypress(sample))
  assertCompiles(compile('js', chosen, AS_JAVASCRIPT))
})

test("the Cypress samples compile, with its globals in place of Vitest's", () => {
  const options = { ...AS_JAVASCRIPT, types: ['cypress'] }
  assertCompiles(compile('cypress', samples.filter(isCypress), options))
})

test('a wrong sample is reported at its line', () => {
  const code = "server.listen({ onUnhandledRequest: 'eror' })"
  const wrong = { path: 'page.md', language: 'js', line: 4, code }
  assert.match(compile('wrong', [wrong], AS_JAVASCRIPT).check().output, /page\.md-4\.js\(5,.*eror/)
})

// The peers' own declarations need a later version, hence `skipLibCheck`.
test('the entries that have a peer are typed in TypeScript 5.0', () => {
  const options = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext'
  const check = () => project.run('typescript/bin/tsc', [...options.split(' '), 'with-peers.ts'])
  assertCompiles({ check })
})
