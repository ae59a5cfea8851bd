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
import { example } from '../../support/example.js'

const original = example('examples/nextjs')

export const LEFT_THE_MACHINE = /Tried to leave the machine/
export const GUARDED = {
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'loopback-only.cjs'))}`,
}

/** A copy of the example that a test may edit. It lies inside it, where Next.js finds the packages. */
export function copyOfExample(name) {
  const path = `examples/nextjs/.cache/${name}`
  const { folder } = example(path)
  rmSync(folder, { recursive: true, force: true })
  for (const entry of readdirSync(original.folder).filter((it) => !/^(\.|node_modules)/.test(it))) {
    cpSync(join(original.folder, entry), join(folder, entry), { recursive: true })
  }
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    // In one step, so that a watcher never reads half a file.
    writeFileSync(`${folder}.draft`, text)
    renameSync(`${folder}.draft`, join(folder, file))
  }
  const edit = (file, from, to) => {
    const text = readFileSync(join(folder, file), 'utf8')
    if (!text.includes(from)) throw new Error(`${file} has no "${from}".`)
    write(file, text.replace(from, to))
  }
  edit('next.config.ts', 'import.meta.dirname', JSON.stringify(original.folder))

  const tool = (script) => `../../../node_modules/${script}`
  const { run, start } = example(path)
  return {
    folder,
    edit,
    write,
    run: (script, ...rest) => run(tool(script), ...rest),
    start: (script, ...rest) => start(tool(script), ...rest),
  }
}
