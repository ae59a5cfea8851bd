import assert from 'node:assert/strict'
import { addHandlers } from '../../support/full-stack.js'
import { copyOfProject } from '../../support/project-copy.js'

const LOOPBACK = ['--host', '127.0.0.1', '--port']

/** For each framework: its program, what that builds, and the arguments for a dev server on a port. */
export const APPS = {
  sveltekit: { program: 'vite/bin/vite.js', output: 'build', dev: ['dev', ...LOOPBACK] },
  'react-router': {
    program: '@react-router/dev/bin.cjs',
    output: 'build',
    dev: ['dev', ...LOOPBACK],
  },
  nuxt: { program: 'nuxt/bin/nuxt.mjs', output: '.output', dev: ['dev', ...LOOPBACK] },
  astro: { program: 'astro/bin/astro.mjs', output: 'dist', dev: ['dev', ...LOOPBACK] },
}

/** A copy of an app that knows nothing of mocking, after `standin setup`. */
export function setUp(app, name) {
  const project = copyOfProject('test/integrations/frameworks', `apps/${app}`, `${app}-${name}`)
  addHandlers(project)
  const { status, output } = project.run('standin/dist/cli/main.mjs', ['setup'])
  assert.equal(status, 0, output)
  return project
}
