// The whole journey, from a project that is installed from the registry and passes on msw.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { createProject, MANAGERS } from './installs.js'
import { packTarball } from '../../support/tarball.js'

const tarball = packTarball()

describe('a project on msw', { concurrency: 2 }, () => {
  for (const manager of Object.keys(MANAGERS)) {
    test(`a workspace with ${manager}`, async () => {
      const project = createProject({
        major: 2,
        manager,
        tarball,
        addOn: '2.0.0',
        isWorkspace: true,
      })
      await project.manage('install')
      await project.migrate('--source', 'vendor/standin.tgz')
      await project.check()
      await project.reinstall()
    })

    for (const major of [1, 2, 3]) {
      test(`msw ${major} with ${manager}`, async () => {
        const project = createProject({ major, manager, tarball, addOn: '2.0.0' })
        await project.manage('install')
        await project.passesItsTests()

        await project.migrate('--source', 'vendor/standin.tgz')
        await project.check()
        await project.reinstall()
        assert.match(await project.migrate(), /^Nothing to change/)

        await project.migrate('--rewrite')
        // The add-on keeps the alias, which only pnpm shares with the package of the same source.
        await project.check({ copies: major === 2 && !manager.startsWith('pnpm') ? 2 : 1 })
      })
    }
  }
})
