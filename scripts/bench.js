// `npm run bench` runs every Node benchmark; `npm run bench -- fetch` those whose name has the word.
import { join } from 'node:path'
import { install, installAndBuild, root, run } from './setup.js'

const folder = join(root, 'bench', 'node')
installAndBuild()
install(folder)
run('node', [join(folder, 'run.js'), ...process.argv.slice(2)])
