import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { example } from './example.js'

export const LEFT_THE_MACHINE = /Tried to leave the machine/
export const GUARDED = {
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'loopback-only.cjs'))}`,
}

/** A copy of the app in `source`, which a test may edit. It lies in `home`, which has the packages. */
export function copyOfProject(home, source, name) {
  const original = join(example(home).folder, source)
  const { folder, run, start } = example(`${home}/.cache/${name}`)
  rmSync(folder, { recursive: true, force: true })
  for (const entry of readdirSync(original).filter((it) => !/^(\.|node_modules)/.test(it))) {
    cpSync(join(original, entry), join(folder, entry), { recursive: true })
  }
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    // In one step, so that a watcher never reads half a file.
    writeFileSync(`${folder}.draft`, text)
    renameSync(`${folder}.draft`, join(folder, file))
  }
  const edit = (file, from, to) => {
    const text = readFileSync(join(folder, file), 'utf8')
    if (text.replace(from, to) === text) throw new Error(`${file} has no "${from}".`)
    write(file, text.replace(from, to))
  }
  const tool = (script) => `../../../node_modules/${script}`
  return {
    folder,
    edit,
    write,
    run: (script, ...rest) => run(tool(script), ...rest),
    start: (script, ...rest) => start(tool(script), ...rest),
  }
}
