import { cpSync, rmSync } from 'node:fs'
import { install } from '../../../scripts/setup.js'
import { ensureInstalled } from '../../support/browsers.js'
import { unpackTarballInto } from '../../support/tarball.js'
import { LATEST, OLDER } from './run.js'

ensureInstalled('Chromium')
install(OLDER.folder)
for (const { folder } of [LATEST, OLDER]) unpackTarballInto(folder)
// The same specs, where they find the older runners.
rmSync(OLDER.project, { recursive: true, force: true })
cpSync(LATEST.project, OLDER.project, { recursive: true })
