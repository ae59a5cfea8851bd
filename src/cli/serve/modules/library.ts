import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

/** The build's folder, seen from a file in `dist/cli`. */
export const BUILD: URL = new URL('..', import.meta.url)

const BUILD_PATH = fileURLToPath(BUILD)

/** Whether a file is one that the user edits, and not part of a package. */
export function isUsersFile(path: string): boolean {
  return !/[\\/]node_modules[\\/]|^\/(proc|sys)\//.test(path) && !path.startsWith(BUILD_PATH)
}

/**
 * The entry of this copy of standin that an import of `standin` or `msw` stands for. So the mocks
 * work with neither installed, and msw's WebSocket handlers work with its real self installed.
 */
export function libraryEntryFor(specifier: string, importer: string): string | undefined {
  const [, name, subpath = ''] = /^(standin|msw)(\/.*)?$/.exec(specifier) ?? []
  if (!name) return undefined
  const isLegacy = name === 'msw' && /^(\/node|\/native)?$/.test(subpath) && hasMsw1(importer)
  return isLegacy ? 'standin/legacy' : `standin${subpath}`
}

function hasMsw1(importer: string): boolean {
  const folders = createRequire(importer).resolve.paths('msw') ?? []
  for (const folder of folders) {
    try {
      const { name, version } = JSON.parse(readFileSync(`${folder}/msw/package.json`, 'utf8'))
      return name === 'msw' && /^[01]\./.test(version)
    } catch {
      // It is not installed here, and may be further up.
    }
  }
  return false
}
