import { join } from 'node:path'
import { CliError } from '../command.ts'
import { TextFile } from '../migrate/text-file.ts'
import { stringOf, tokensOf } from '../migrate/tokens.ts'
import { ConfigFile } from './config-file.ts'
import type { MocksFolder } from './mocks-folder.ts'
import type { Project } from './project.ts'
import { inStyle, type Style } from './style.ts'
import { CannotEdit } from './syntax.ts'

/** Something that `setup` can recognise and configure. */
export interface Tool {
  readonly name: string
  /** Whether it loads the handlers in Node as they are, so that they may be CommonJS. */
  readonly takesCommonJs?: boolean
  isUsed(project: Project): boolean
  setUp(plan: Plan): void
}

/** What is left for a person to do. */
export interface Step {
  readonly task: string
  readonly code: readonly string[]
}

/** Every change, held in memory until all are known. Names are paths from the project's folder. */
export class Plan {
  readonly project: Project
  readonly mocks: MocksFolder
  readonly steps: Step[] = []
  /** What to know about the changes. */
  readonly notes: string[] = []
  readonly #style: Style
  readonly #files = new Map<string, TextFile>()

  constructor(project: Project, mocks: MocksFolder, style: Style) {
    this.project = project
    this.mocks = mocks
    this.#style = style
  }

  /** New files first, so that a failed write leaves no configuration that names a missing one. */
  get changes(): TextFile[] {
    const changed = [...this.#files.values()].filter(({ isChanged }) => isChanged)
    return [
      ...changed.filter((it) => !it.originalBytes),
      ...changed.filter((it) => it.originalBytes),
    ]
  }

  file(name: string): TextFile {
    const path = join(this.project.folder, name)
    if (!this.#files.has(path)) this.#files.set(path, new TextFile(path))
    return this.#files.get(path)!
  }

  /** The strings in a file's code, among which are the modules that it imports. */
  stringsOf(name: string): string[] {
    return tokensOf(name, this.file(name).text).flatMap((token) => stringOf(token) ?? [])
  }

  /** Leaves a file that exists alone. Tells whether it was new. */
  create(name: string, code: string): boolean {
    const file = this.file(name)
    if (file.originalBytes || file.text) return false
    file.text = inStyle(code, this.#style)
    return true
  }

  /** Writes the file through which a test runner gets the mocks. `note` says what that changes. */
  createRunnerFile(runner: string, code: string, note: string): void {
    const name = this.mocks.pathOf(runner)
    if (this.create(name, code)) return void this.notes.push(note)
    if (this.stringsOf(name).includes(`standin/${runner}`)) return
    throw new CliError(
      `${name} exists, and does not import "standin/${runner}". Rename the file, and run this again.`,
    )
  }

  /** Gives the name of a new configuration file, which exports an empty object. */
  createConfig(stem: string): string {
    const { isModule } = this.project
    // Outside a package of ES modules, ".mjs" is the one extension that all the tools read as one.
    const name = `${stem}.${isModule ? this.mocks.extension : 'mjs'}`
    this.create(name, 'export default {};\n')
    return name
  }

  /** Makes all of an edit or none of it. In its place, a person is asked to add `code`. */
  edit(name: string, code: readonly string[], change: (config: ConfigFile) => void): void {
    const file = this.file(name)
    const before = file.text
    try {
      change(new ConfigFile(file, this.#style))
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error
      file.text = before
      this.ask(`Add this to ${name}, which was not edited because ${error.message}:`, code)
    }
  }

  ask(task: string, code: readonly string[] = []): void {
    this.steps.push({ task, code: code.map((line) => line.replace(/;$/, '')) })
  }
}
