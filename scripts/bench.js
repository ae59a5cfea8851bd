// `npm run bench` runs every Node benchmark; `npm run bench -- fetch` those whose name has the word.
import { join } from 'node:path'
import { unpackTarballInto } from '../test/support/tarball.js'
import { install, installAndBuild, root, run } from './setup.js'

const folder = join(root, 'bench', 'node')
installAndBuild()
install(folder)
// A test runner treats an installed package otherwise than a project's own files.
unpackTarballInto(folder)
run('node', [join(folder, 'run.js'), ...process.argv.slice(2)])
