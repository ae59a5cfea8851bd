import { join } from 'node:path'
import { CliError } from '../command.ts'
import { TextFile } from '../migrate/text-file.ts'
import { follows, isComment, tokensOf } from '../migrate/tokens.ts'
import type { Project } from './project.ts'
import { importLine } from './style.ts'

/** The kind of module that every tool of a project can load. */
export type Language = 'typescript' | 'module' | 'commonjs'

/** The names and the code of the files in `mocks/`. */
export class MocksFolder {
  readonly language: Language
  /** The path of the handlers module, from the project's folder. */
  readonly handlers: string
  /** A module that was there before may have no scenarios. */
  readonly hasScenarios: boolean
  readonly #project: Project

  constructor(project: Project, language: Language) {
    this.#project = project
    this.language = language
    this.handlers = this.pathOf('handlers')
    const exported = project.has(this.handlers)
      ? namesIn(join(project.folder, this.handlers))
      : undefined
    if (exported && !exported.includes('handlers')) {
      throw new CliError(
        `${this.handlers} exists, and does not export "handlers". Export its list of handlers by that name, or rename the file, and run this again.`,
      )
    }
    this.hasScenarios = exported?.includes('scenarios') ?? true
  }

  get extension(): string {
    return this.language === 'typescript' ? 'ts' : 'js'
  }

  /** What others import from the handlers module. */
  get names(): string[] {
    return this.hasScenarios ? ['handlers', 'scenarios'] : ['handlers']
  }

  pathOf(stem: string): string {
    return this.#project.find(`mocks/${stem}`) ?? `mocks/${stem}.${this.extension}`
  }

  /** How the handlers module is named in an import, after its folder. */
  get specifier(): string {
    const name = this.handlers.slice('mocks/'.length)
    const { module = '' } = this.#project.tsconfig()?.config.compilerOptions ?? {}
    // TypeScript wants ".js" only in Node's own ES modules, and ts-jest cannot resolve it elsewhere.
    const needsExtension = this.#project.isModule && /^node/i.test(module)
    return /\.tsx?$/.test(name) && !needsExtension ? 'handlers' : name.replace(/tsx?$/, 'js')
  }

  handlersCode(): string {
    return this.#moduleOf(
      [this.#import(['http', 'HttpResponse'], 'standin')],
      `export const handlers = [
  http.get('https://api.test/user', () => HttpResponse.json({ name: 'Ada' })),
];

// While a scenario is chosen, its handlers answer ahead of those above.
export const scenarios = {
  signedOut: [http.get('https://api.test/user', () => new HttpResponse(null, { status: 401 }))],
};`,
    )
  }

  runnerCode(runner: 'vitest' | 'jest'): string {
    return this.#moduleOf(
      [this.#import(['setupMocks'], `standin/${runner}`), this.#importHandlers()],
      `export const mock = setupMocks(handlers);${this.hasScenarios ? '\nmock.scenarios(scenarios);' : ''}`,
    )
  }

  playwrightCode(): string {
    const isTyped = this.language === 'typescript'
    const base = this.language === 'commonjs' ? 'test: base' : 'test as base'
    const fixture = `.extend${isTyped ? '<{ network: ContextMock }>' : ''}({ network: createNetworkFixture(handlers) })`
    const withScenarios = `
  ${fixture}
  .extend({
    network: async ({ network }, provide) => {
      network.scenarios(scenarios);
      await provide(network);
    },
  })`
    return this.#moduleOf(
      [
        this.#import([base], '@playwright/test'),
        this.#import(
          ['createNetworkFixture', ...(isTyped ? ['type ContextMock'] : [])],
          'standin/playwright',
        ),
        this.#importHandlers(),
      ],
      `export const test = base${this.hasScenarios ? withScenarios : fixture};

export const expect = base.expect;`,
    )
  }

  #importHandlers(): string {
    return this.#import(this.names, `./${this.specifier}`)
  }

  #import(names: readonly string[], from: string): string {
    return importLine(names, from, this.language === 'commonjs')
  }

  #moduleOf(imports: readonly string[], body: string): string {
    const code = `${imports.join('\n')}\n\n${body}\n`
    if (this.language !== 'commonjs') return code
    const names = Array.from(code.matchAll(/^export const (\w+)/gm), ([, name]) => name)
    return `${code.replace(/^export /gm, '')}\nmodule.exports = { ${names.join(', ')} };\n`
  }
}

/** The names that a module exports, by any of the usual statements. */
function namesIn(path: string): string[] {
  const code = tokensOf(path, new TextFile(path).text).filter((token) => !isComment(token))
  return code.flatMap(({ value }, at) => {
    if (follows(code, at, 'export', 'const') || follows(code, at, 'exports', '.')) return value
    const opensList = follows(code, at, 'export') || follows(code, at, 'exports', '=')
    if (value !== '{' || !opensList) return []
    const end = code.findIndex((token, position) => position > at && token.value === '}')
    return code.slice(at + 1, end).map((token) => token.value)
  })
}
