// Sets `project/` up as a user would: the packed standin is its `msw`, by an alias and an override.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../../../scripts/setup.js'
import { ensureInstalled } from '../../support/browsers.js'
import { OFFLINE } from '../../support/example.js'
import { project } from './project.js'

ensureInstalled('Chromium')
project.install()
rmSync(join(project.folder, 'generated'), { recursive: true, force: true })
run('npm', ['run', '--silent', 'generate'], { cwd: project.folder, env: OFFLINE })
