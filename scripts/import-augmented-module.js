import { readFileSync, writeFileSync } from 'node:fs'

/**
 * CommonJS declarations see Vitest through a file of its own, which TypeScript augments only if
 * it is imported. The bundler drops an import that names nothing, so it is added here.
 */
export function importAugmentedModule() {
  const declarations = readFileSync('dist/vitest.d.cts', 'utf8')
  writeFileSync('dist/vitest.d.cts', `import 'vitest'\n${declarations}`)
}
