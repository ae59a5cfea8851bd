import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'

/**
 * Gives each ES module the declarations of its CommonJS twin. TypeScript tells classes with
 * private members apart by where they are declared, so with two copies a CommonJS package's
 * handlers would not fit an ES module's server.
 */
export function shareDeclarations() {
  for (const file of readdirSync('src/entries').filter((name) => name.endsWith('.ts'))) {
    const entry = basename(file, '.ts')
    if (/^export (default|=)|\bas default\b/m.test(readFileSync(`dist/${entry}.d.cts`, 'utf8'))) {
      throw new Error(`"export *" leaves out the default export of ${file}. Declare it here.`)
    }
    writeFileSync(`dist/${entry}.d.mts`, `export * from './${entry}.cjs'\n`)
  }
}
