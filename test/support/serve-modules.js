import assert from 'node:assert/strict'
import { it } from 'node:test'
import { serve } from './serve.js'

/** Checks that handlers which are written for a bundler load, in a project with nothing installed. */
export function itServesModules(node) {
  it('serves TypeScript with all that a bundler would resolve, and follows each file', async (t) => {
    const server = await serve(
      t,
      ['src/mocks/handlers.ts'],
      {
        'package.json': '{ "type": "commonjs" }',
        'tsconfig.json': '{ /* Vite */ "references": [{ "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
        'src/mocks/handlers.ts': `\uFEFF#!/usr/bin/env node\r
          import { http, HttpResponse, type HttpHandler } from 'msw'
          import { delay } from 'standin'
          import { Role, OnlyAType } from './roles'
          import { suffix } from './suffix.js'
          import { aliased } from '@/shared'
          import all, { users } from './db.json'
          import common from './common.cjs'
          import { plain } from './plain'
          const unused: OnlyAType = 1
          export default [
            http.get(import.meta.env.VITE_API + '/all', async () => {
              await delay(0)
              const required = require('./required.json')
              return HttpResponse.json([Role.Admin, suffix, aliased, users, all.users, common, plain, required, __dirname.endsWith('mocks')])
            }),
          ] satisfies HttpHandler[]`,
        'src/mocks/roles.ts':
          'export enum Role { Admin = "admin" }\nexport type OnlyAType = number',
        'src/mocks/suffix.ts': Buffer.from('\uFEFFexport const suffix = "Zoë" as const', 'utf16le'),
        'src/shared/index.tsx': 'export const aliased = (<T,>(value: T) => value)("aliased")',
        'src/mocks/db.json': '{ "users": 1, "class": 2, "a-b": 3 }',
        'src/mocks/common.cjs':
          'module.exports = typeof require("msw").http + require("./deep.cjs")',
        'src/mocks/deep.cjs': 'module.exports = 1',
        'src/mocks/plain.js': 'export const plain = "plain"',
        'src/mocks/required.json': '"required"',
      },
      { node, env: { VITE_API: 'https://api.test' } },
    )
    const all = async () => JSON.parse(await server.text('/all'))
    assert.deepEqual(await all(), [
      'admin',
      'Zoë',
      'aliased',
      1,
      1,
      'object1',
      'plain',
      'required',
      true,
    ])

    server.write('src/mocks/db.json', '{ "users": 2 }')
    await server.line(/^Reloaded/)
    server.write('src/mocks/deep.cjs', 'module.exports = 2')
    await server.line(/^Reloaded/)
    assert.deepEqual((await all()).slice(3, 6), [2, 2, 'object2'])
    assert.deepEqual(server.stderr, [])
  })
}
