// `npm run corpus -- <folder>` tries standin on the real files in a folder. Names after the folder,
// such as `openapi`, choose among the modules of test/sources/corpus/checks.
import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { install, installAndBuild, root, run } from './setup.js'

const [given, ...checks] = process.argv.slice(2)
const folder = resolve(process.env.INIT_CWD ?? '.', given ?? '')
if (!given || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error(`${given ? `${folder} is no folder. ` : ''}Run: npm run corpus -- <folder>`)
  process.exit(2)
}

installAndBuild()
install(join(root, 'test', 'sources', 'corpus'))
run('node', [join(root, 'test', 'sources', 'corpus', 'run.js'), folder, ...checks])
