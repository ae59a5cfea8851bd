import { join } from 'node:path'
import { install, installAndBuild, root, run } from './setup.js'

const folder = join(root, 'bench', 'openapi')
installAndBuild()
install(folder)
run('node', [join(folder, 'run.js'), ...process.argv.slice(2)])
