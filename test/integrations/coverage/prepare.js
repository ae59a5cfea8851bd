// The runners are those that two other suites install.
import { join } from 'node:path'
import { install } from '../../../scripts/setup.js'
import { unpackTarballInto } from '../../support/tarball.js'
import '../playwright/prepare.js'

const runners = join(import.meta.dirname, '../test-runners')
install(runners)
unpackTarballInto(runners)
