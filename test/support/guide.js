import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from '../../scripts/setup.js'

/** The samples of a page of the manual that open with a comment which names their file. */
export function filesOfGuide(page) {
  const text = readFileSync(join(root, 'docs', page), 'utf8')
  const samples = text.matchAll(/^```[jt]s\n\/\/ (\S+)\n(.*?)^```/gms)
  return Object.fromEntries(Array.from(samples, ([, name, code]) => [name, code]))
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
}
