import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createFilesMatcher } from 'get-tsconfig'
import { messageOf } from '../../core/base/errors.ts'
import { CliError } from '../command.ts'
import { installedPackage } from '../migrate/installed.ts'
import { diff, display, paragraphs } from '../migrate/report.ts'
import { TextFile } from '../migrate/text-file.ts'
import { MocksFolder, type Language } from './mocks-folder.ts'
import { Plan, type Tool } from './plan.ts'
import { Project } from './project.ts'
import { DEFAULT_STYLE, styleOf, type Style } from './style.ts'
import { jest, jestLoadsTypeScript } from './tools/jest.ts'
import { next } from './tools/next.ts'
import { playwright } from './tools/playwright.ts'
import { storybook } from './tools/storybook.ts'
import { VITE_TOOLS } from './tools/vite.ts'
import { vitest } from './tools/vitest.ts'

const TOOLS: readonly Tool[] = [...VITE_TOOLS, next, vitest, jest, playwright, storybook]

/** The first of these that exists shows how new files are to be written. */
const STYLE_SAMPLES = [
  ...'vite nuxt astro next vitest jest playwright webpack'.split(' ').map((it) => `${it}.config`),
  '.storybook/main',
  'src/main',
  'src/index',
]

/** Sets a project up, and gives the report. */
export function runSetup(folder: string, isDryRun: boolean): string {
  const project = new Project(folder)
  const tools = TOOLS.filter((tool) => tool.isUsed(project))
  checkIsFit(project, tools)

  const mocks = new MocksFolder(project, languageOf(project, tools))
  const plan = new Plan(project, mocks, styleOfProject(project))
  plan.create(mocks.handlers, mocks.handlersCode())
  for (const tool of tools) tool.setUp(plan)
  askForTheRest(plan, tools)

  if (!isDryRun) plan.changes.forEach(write)
  return report(plan, tools, isDryRun)
}

function checkIsFit(project: Project, tools: readonly Tool[]): void {
  if (project.dependsOn('msw')) {
    throw new CliError(
      'This project depends on msw, and a second set of mocks would hide the first. "standin migrate" switches it over, and keeps its set-up. If you have migrated, see "After the switch" in docs/migrating.md.',
    )
  }
  if (tools.length === 0 && (project.fields.workspaces || project.has('pnpm-workspace.yaml'))) {
    throw new CliError(
      `${project.folder} is the root of a workspace, and has no tool to set up. Name one of its packages with --cwd.`,
    )
  }
}

function languageOf(project: Project, tools: readonly Tool[]): Language {
  const jestRefusesTypes = tools.includes(jest) && !jestLoadsTypeScript(project)
  if (project.has('tsconfig.json') && !jestRefusesTypes) return 'typescript'
  const needsImports = tools.some((tool) => !tool.takesCommonJs)
  // Without a known tool, a bundler is what will load them.
  return project.isModule || needsImports || tools.length === 0 ? 'module' : 'commonjs'
}

function styleOfProject(project: Project): Style {
  const sample = STYLE_SAMPLES.map((stem) => project.find(stem)).find(Boolean)
  return sample ? styleOf(new TextFile(join(project.folder, sample)), DEFAULT_STYLE) : DEFAULT_STYLE
}

function askForTheRest(plan: Plan, tools: readonly Tool[]): void {
  const { project, mocks } = plan
  if (!project.dependsOn('standin') && !installedPackage('standin', project.folder)) {
    plan.ask('Install standin as a development dependency.')
  }
  if (tools.length === 0 || project.has('angular.json')) {
    plan.notes.push(
      `To mock the app, pass the handlers to setupWorker() from "standin/browser", or to setupServer() from "standin/node".`,
    )
  }

  // A file outside the sources' folder moves all of tsc's output down a level, or stops the build.
  const name = project.has('tsconfig.build.json') ? 'tsconfig.build.json' : 'tsconfig.json'
  const tsconfig = project.tsconfig(name)
  const { outDir, noEmit } = tsconfig?.config.compilerOptions ?? {}
  if (
    tsconfig &&
    outDir &&
    !noEmit &&
    createFilesMatcher(tsconfig)(join(project.folder, mocks.handlers))
  ) {
    plan.ask(`Add "mocks" to "exclude" in ${name}, or tsc will compile it into your build.`)
  }
}

function write(file: TextFile): void {
  try {
    mkdirSync(dirname(file.path), { recursive: true })
    writeFileSync(file.path, file.toBytes(), { flag: file.originalBytes ? 'w' : 'wx' })
  } catch (error) {
    throw new CliError(
      `Cannot write ${file.path}: ${messageOf(error)}. Fix it, and run this again.`,
    )
  }
}

function report(
  { changes, steps, notes }: Plan,
  tools: readonly Tool[],
  isDryRun: boolean,
): string {
  const found =
    tools.map(({ name }) => name).join(', ') || 'no tool that this command can configure'
  const changed = changes.flatMap((file) => {
    const [would, did] = file.originalBytes ? ['edit', 'Edited'] : ['create', 'Created']
    const path = display(file.path)
    return isDryRun ? [`Would ${would} ${path}`, ...diff(file)] : `${did} ${path}`
  })
  return paragraphs(
    [`Found ${found}.`],
    changes.length + steps.length > 0 ? changed : ['Nothing to change.'],
    notes,
    ...steps.map(({ task, code }) => [`To do: ${task}`, ...code.map((line) => `  ${line}`)]),
  )
}
