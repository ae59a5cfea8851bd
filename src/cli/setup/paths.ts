import { posix } from 'node:path'
import { stringOf } from '../migrate/tokens.ts'
import type { ConfigFile, SettingPath } from './config-file.ts'
import { CannotEdit } from './syntax.ts'

const OWN_FOLDER = /^(__dirname|import\.meta\.dirname)$/
/** A folder inside the project, which is left by ".." alone and so needs no escaping in code. */
const INSIDE = /^(?!\.\.|\/)/

/**
 * The way to a file of the project from a tool's root, which is `base` unless one of `settings`
 * moves it. A setting that cannot be read, as behind a spread, is taken to be absent.
 */
export function fromRoot(
  file: string,
  config: ConfigFile,
  settings: readonly SettingPath[],
  base = '.',
): string {
  for (const setting of settings) {
    const value = config.peek(setting)
    if (!value || OWN_FOLDER.test(value.map((it) => it.value).join(''))) continue
    const folder = value.length === 1 ? stringOf(value[0]) : undefined
    if (folder === undefined || posix.isAbsolute(folder) || folder.includes('\\')) {
      throw new CannotEdit(`the path depends on "${setting.at(-1)}", from which it must lead`)
    }
    return fromFolder(posix.join(base, folder), file)
  }
  return fromFolder(base, file)
}

function fromFolder(folder: string, file: string): string {
  if (!INSIDE.test(folder)) throw new CannotEdit('its root lies outside the project')
  return posix.relative(posix.join('/', folder), `/${file}`)
}
