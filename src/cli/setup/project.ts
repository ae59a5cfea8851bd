import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { getTsconfig, type TsConfigResult } from 'get-tsconfig'
import { isRecord } from '../../core/base/json.ts'
import { CliError } from '../command.ts'
import { PackageJson } from '../package-json.ts'

const EXTENSIONS = ['ts', 'mts', 'cts', 'tsx', 'js', 'mjs', 'cjs', 'jsx']

/** What a folder's package.json and file names say about it. */
export class Project {
  readonly folder: string
  readonly fields: Readonly<Record<string, unknown>>

  constructor(folder: string) {
    const manifest = PackageJson.read(folder)
    if (!manifest) {
      throw new CliError(
        `There is no package.json in ${folder}. Run this in your project's folder.`,
      )
    }
    this.folder = folder
    this.fields = manifest.fields
  }

  get isModule(): boolean {
    return this.fields.type === 'module'
  }

  get scripts(): string[] {
    const { scripts } = this.fields
    return isRecord(scripts) ? Object.values(scripts).map(String) : []
  }

  dependsOn(...names: string[]): boolean {
    const lists = [this.fields.dependencies, this.fields.devDependencies].filter(isRecord)
    return lists.some((list) => names.some((name) => Object.hasOwn(list, name)))
  }

  has(name: string): boolean {
    return existsSync(join(this.folder, name))
  }

  /** The name of the module that has this stem and any extension. */
  find(stem: string): string | undefined {
    return EXTENSIONS.map((extension) => `${stem}.${extension}`).find((name) => this.has(name))
  }

  /** The file that a tool finds by itself, or else the one that a script gives it with `--config`. */
  configOf(tool: string): string | undefined {
    const option = new RegExp(
      `(?:^|[\\s/])${tool}(?:\\.js)?\\s(?:[^&|;]*\\s)?(?:--config|-c)[= ]["']?([^\\s"']+)`,
    )
    const named = this.scripts.map((script) => option.exec(script)?.[1])
    return this.find(`${tool}.config`) ?? named.find((name) => name && this.has(name))
  }

  /** With what it extends. Undefined if it is missing, or extends a file that is yet to be generated. */
  tsconfig(name = 'tsconfig.json'): TsConfigResult | undefined {
    try {
      return (this.has(name) && getTsconfig(this.folder, name)) || undefined
    } catch {
      return undefined
    }
  }
}
