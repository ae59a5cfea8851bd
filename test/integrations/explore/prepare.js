import { ensureInstalled } from '../../support/browsers.js'
import { unpackTarballInto } from '../../support/tarball.js'

ensureInstalled('Chromium')
unpackTarballInto(import.meta.dirname)
