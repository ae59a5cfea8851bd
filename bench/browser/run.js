// `npm run bench:browser` runs every measure; `npm run bench:browser -- request` runs one.
import { fileURLToPath } from 'node:url'
import { install, installAndBuild, run } from '../../scripts/setup.js'

const folder = fileURLToPath(new URL('.', import.meta.url))
installAndBuild()
install(folder)
run('node', ['measure.js', ...process.argv.slice(2)], { cwd: folder })
