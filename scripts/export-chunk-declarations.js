import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'

const DECLARATION = /^(?:declare (?:abstract )?\w+|interface|type) (\w+)/gm

/**
 * A type that entries share is declared in a chunk, and exported from it under an alias. Older
 * TypeScript cannot trace such a type to an entry, so a user's `export const handlers = [...]`
 * would fail to emit its declaration. It can if the type is also exported where it is declared.
 */
export function exportChunkDeclarations() {
  for (const file of readdirSync('dist').filter((name) => name.endsWith('.d.cts'))) {
    if (existsSync(`src/entries/${basename(file, '.d.cts')}.ts`)) continue
    const text = readFileSync(`dist/${file}`, 'utf8')
    const list = /^export \{.*\}/m.exec(text)?.[0] ?? ''
    const exported = text.replace(DECLARATION, (declaration, name) =>
      list.includes(` ${name} as `) ? `export ${declaration}` : declaration,
    )
    writeFileSync(`dist/${file}`, exported)
  }
}
