// Runs each module in `checks/` on a folder of real files. A module exports
// `check({ folder, files })`, which prints what it finds, and resolves to whether that will do.
// One that exports `isSlow` runs only when it is named.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const [folder, ...named] = process.argv.slice(2)
const files = readdirSync(folder, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name))
  .sort()

const all = readdirSync(new URL('checks', import.meta.url)).map((file) => file.replace(/\.js$/, ''))
for (const name of named.filter((it) => !all.includes(it))) {
  console.error(`There is no check "${name}". The checks are: ${all.join(', ')}.`)
  process.exit(2)
}

for (const name of named.length > 0 ? named : all) {
  const { check, isSlow } = await import(`./checks/${name}.js`)
  if (isSlow && named.length === 0) continue
  console.log(`\n# ${name}\n`)
  if (!(await check({ folder, files }))) process.exitCode = 1
}
