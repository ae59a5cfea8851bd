import { unpackTarballInto } from '../../support/tarball.js'

unpackTarballInto(import.meta.dirname)
