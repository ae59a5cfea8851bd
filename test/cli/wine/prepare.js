import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ensureInstalled } from '../../support/browsers.js'
import { unpackTarballInto } from '../../support/tarball.js'
import { createPrefix, PREFIX, PROJECTS } from './wine.js'

ensureInstalled('Wine')
if (!existsSync(join(PREFIX, 'system.reg'))) createPrefix()
rmSync(PROJECTS, { recursive: true, force: true })
unpackTarballInto(PROJECTS)
