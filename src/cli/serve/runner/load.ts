import { fileURLToPath } from 'node:url'
import { messageOf, StandinError } from '../../../core/base/errors.ts'
import type { AnyHandler } from '../../../core/handlers/any-handler.ts'
import { toHandlers } from '../../../core/handlers/handler-list.ts'
import { readDocument } from '../../../documents/read.ts'
import { CliError } from '../../command.ts'
import { BUILD } from '../modules/library.ts'
import type { ServeOptions } from '../options.ts'
import { trackFiles } from './file-tracking.ts'

type Kind = 'module' | 'graphql' | 'har' | 'openapi'
type Exports = { handlers?: unknown; scenarios?: unknown; default?: Exports } | undefined

interface LoadedMocks {
  readonly handlers: AnyHandler[]
  readonly scenarios?: unknown
}

interface ReadOptions extends Partial<ServeOptions> {
  /** The built file of module hooks with which a handlers file is imported. */
  readonly hooks: string
  /** For an OpenAPI document. */
  readonly validate?: boolean
}

/** Also reports the files that they are made of, for reloading. */
export async function loadMocks(options: ServeOptions): Promise<LoadedMocks> {
  const { source } = options
  if (source === undefined) return { handlers: [] }
  const stopTrackingReads = trackFiles()
  try {
    return await readMocks(source, { ...options, hooks: 'serve-hooks.mjs' })
  } finally {
    stopTrackingReads()
  }
}

export async function readMocks(source: string, options: ReadOptions): Promise<LoadedMocks> {
  const { handlers, scenarios } = await load(source, options)
  return { handlers: toHandlers('serve', [handlers]), scenarios }
}

async function load(
  source: string,
  { seed, stateful, security, documentedErrors, proxy, validate, hooks }: ReadOptions,
): Promise<NonNullable<Exports>> {
  const { text, url } = await readDocument(source)
  const kind = kindOf(url.pathname, text)
  const isFile = url.protocol === 'file:'
  if (seed !== undefined && (kind === 'module' || kind === 'har')) {
    throw new CliError(`--seed is for an OpenAPI document or a GraphQL schema, not for ${source}.`)
  }
  const switches = { stateful, security, 'documented-errors': documentedErrors }
  const [flag] = Object.entries(switches).find(([, isOn]) => isOn) ?? []
  if (flag && kind !== 'openapi') {
    throw new CliError(`--${flag} is for an OpenAPI document, not for ${source}.`)
  }
  switch (kind) {
    case 'module': {
      if (!isFile) throw new CliError('Handlers are run only from a file. Download it first.')
      const { importUserModule } = await import('../modules/import.ts')
      const exports = (await importUserModule(url, hooks)) as Exports
      const scenarios = exports?.scenarios ?? exports?.default?.scenarios
      return { handlers: handlersIn(source, exports), scenarios }
    }
    case 'graphql': {
      const { fromSchema } =
        await entry<typeof import('../../../entries/graphql-schema.ts')>('graphql-schema')
      const handlers = fromSchema(isFile ? source : text, { seed, url: '/graphql' })
      // It would point into this command.
      for (const { info } of handlers) delete info.callFrame
      return { handlers }
    }
    case 'har': {
      const { fromHar } = await entry<typeof import('../../../entries/har.ts')>('har')
      return {
        handlers: await fromHar(isFile ? source : text, { onMiss: proxy ? 'next' : 'error' }),
      }
    }
    case 'openapi': {
      const { fromOpenApi } = await entry<typeof import('../../../entries/openapi.ts')>('openapi')
      const options = { seed, stateful, security, documentedErrors, validate }
      return { handlers: (await fromOpenApi(source, options)).handlers }
    }
  }
}

export function kindOf(path: string, text: string): Kind {
  if (/\.([cm]?js|m?ts|[jt]sx)$/i.test(path)) return 'module'
  if (/\.(graphqls?|gql)$/i.test(path) || /^\s*\{\s*("data"\s*:\s*\{\s*)?"__schema"/.test(text)) {
    return 'graphql'
  }
  return /\.har$/i.test(path) || /^\s*\{\s*"log"/.test(text) ? 'har' : 'openapi'
}

/** From the package's own build, so that the command holds no second copy of each source. */
function entry<Module>(name: string): Promise<Module> {
  return import(`standin/${name}`) as Promise<Module>
}

function handlersIn(source: string, exports: Exports): unknown {
  // A default export may be a router, an API from `fromOpenApi()`, or all of a CommonJS module.
  const candidates = [exports, exports?.default, exports?.default?.default]
  const list = candidates.map((it) => it?.handlers ?? it).find(Array.isArray)
  if (list) return list
  throw new CliError(
    `${source} exports no handlers. Write: export const handlers = [http.get(path, resolver)]`,
  )
}

/** What went wrong and where, without the frames of Node and standin. */
export function describeFailure(error: unknown): string {
  const message = messageOf(error).replace(/^\[standin\] /, '')
  if (message.startsWith("Cannot find package 'graphql'")) {
    return 'A GraphQL schema needs the package "graphql". Run: npm install --save-dev graphql'
  }
  const lines = error instanceof Error ? String(error.stack).split('\n') : []
  const isUsers = (line: string): boolean =>
    /^\s+at .*:\d+:\d+\)?$|^file:.*:\d+$/.test(line) &&
    !/[( ]node:/.test(line) &&
    ![BUILD.href, fileURLToPath(BUILD)].some((folder) => line.includes(folder))
  const isOwn = error instanceof StandinError || error instanceof CliError
  const name = error instanceof Error && error.name !== 'Error' ? `${error.name}: ` : ''
  const places = lines.filter(isUsers).map((line) => `at ${line.replace(/^\s+at /, '')}`)
  return [isOwn ? message : `The mocks failed to load. ${name}${message}`, ...places].join('\n')
}
