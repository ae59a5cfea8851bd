import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'

/** Built into `dist`, so that the package has no dependencies and `require` works everywhere. */
const BUNDLED = ['cookie-es', 'path-to-regexp']

function writeLicenceNotices(): void {
  const notices = BUNDLED.map((name) => {
    const folder = `node_modules/${name}`
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
    return `# ${name}\n\n${readFileSync(`${folder}/${licence}`, 'utf8').trim()}\n`
  })
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', notices.join('\n'))
}

export default defineConfig([
  {
    entry: 'src/entries/*.ts',
    format: ['esm', 'cjs'],
    platform: 'neutral',
    target: 'es2022',
    fixedExtension: true,
    hash: false,
    dts: true,
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    deps: { onlyBundle: BUNDLED, neverBundle: [/^node:/] },
    hooks: { 'build:done': writeLicenceNotices },
    logLevel: 'warn',
  },
])
