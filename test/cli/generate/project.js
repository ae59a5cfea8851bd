import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from '../../../scripts/setup.js'
import { scratchFolder } from '../../support/scratch-folder.js'

export const BIN = join(root, 'dist/cli/main.mjs')

const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUnusedLocals: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  declaration: true,
  stripInternal: true,
  module: 'nodenext',
  target: 'es2022',
  types: [],
  skipLibCheck: true,
  rootDir: '.',
  outDir: 'out',
}

/** A project outside the checkout, with the fixtures in it and standin installed. */
export function createProject(t) {
  const folder = scratchFolder(t)
  const write = (name, content) => {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true })
    fs.writeFileSync(join(folder, name), content)
  }
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })
  const run = (args) => node(BIN, 'generate', ...args.split(' ').filter(Boolean))

  fs.cpSync(join(import.meta.dirname, 'fixtures'), folder, { recursive: true })
  write('package.json', '{ "type": "module" }')
  fs.mkdirSync(join(folder, 'node_modules'))
  fs.symlinkSync(root, join(folder, 'node_modules/standin'), 'junction')

  return {
    folder,
    write,
    run,
    read: (name) => fs.readFileSync(join(folder, name), 'utf8'),
    load: (name) => import(pathToFileURL(join(folder, name))),
    generate(spec = 'shop.yaml') {
      const { status, stderr, stdout } = run(`${spec} -o mocks`)
      assert.deepEqual([status, stderr], [0, ''])
      return stdout
    },
    assertCompiles(...files) {
      write('tsconfig.json', JSON.stringify({ compilerOptions: STRICTEST, files }))
      const { status, stdout } = node(join(root, 'node_modules/typescript/bin/tsc'))
      assert.deepEqual([stdout, status], ['', 0])
    },
  }
}
