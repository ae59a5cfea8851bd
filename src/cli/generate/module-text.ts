import type { OpenApiDocument } from '../../sources/openapi/document/document.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { embeddedDocument } from './embedded-document.ts'
import { operationMembers } from './operation-types.ts'
import { HEADER } from './output-file.ts'
import { apiKeysOf } from './parameter-types.ts'
import { block, docComment, literal } from './syntax.ts'
import { TypeNames } from './type-names.ts'
import { TypePrinter } from './type-printer.ts'

/** The types that the module declares or uses. To add one would rename a user's schema. */
const RESERVED_NAMES = [
  'ArrayBuffer',
  'Blob',
  'Exclude',
  'FieldConditions',
  'Mocks',
  'Object',
  'Operations',
  'Promise',
  'StatusesFrom',
  'Uint8Array',
  'DOCUMENT',
]

const STATUSES_FROM = `/** Every status that starts with one of these digits. */
export type StatusesFrom<Hundreds extends number, Digit extends number = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9> =
  \`\${Hundreds}\${Digit}\${Digit}\` extends \`\${infer Status extends number}\` ? Status : never`

/** Any request may have these, and documents seldom list them. */
const USUAL_HEADERS = `'Accept' | 'Accept-Language' | 'Authorization' | 'Content-Type' | 'Cookie' | 'Prefer'`

const CREATE_MOCKS = `/** Mocks of the API, with the types of its operations. */
export function createMocks(options?: standin.OpenApiOptions): Promise<Mocks> {
  return fromOpenApi<Operations>(DOCUMENT, options) as unknown as Promise<Mocks>
}`

// A schema's name never starts in lower case, so `standin` and `globalThis` cannot be hidden.
const MOCKS = `/** What fromOpenApi() gives, with each mock's conditions held to its operation's parameters. */
export interface Mocks extends globalThis.Omit<standin.OpenApiMocks<Operations>, 'mock'> {
  mock<Id extends keyof Operations>(
    operationId: Id,
    reply?:
      | (keyof Operations[Id]['responses'] & number)
      | Operations[Id]['examples']
      | standin.OperationReply<Operations[Id]>
      | (Operations[Id] extends infer Operation extends standin.OperationTypes ? standin.OperationResolver<Operation> : never),
    options?: globalThis.Omit<standin.OperationMockOptions, 'query' | 'headers'> & {
      query?: FieldConditions<Operations[Id]['query']>
      headers?: FieldConditions<{
        [Name in keyof Operations[Id]['headers'] & string as Name | globalThis.Lowercase<Name>]: Operations[Id]['headers'][Name]
      } & { [Name in ${USUAL_HEADERS} as Name | globalThis.Lowercase<Name>]: string }>
    },
  ): standin.OpenApiMocks['handlers'][number]
}

/** For each field: its value, that value as text, one item of its list, or a test. */
export type FieldConditions<Fields> = [keyof Fields] extends [never] ? { [name: string]: never } : {
  [Name in keyof Fields]?:
    | Fields[Name]
    | \`\${Fields[Name] & (number | boolean)}\`
    | globalThis.Extract<Fields[Name], unknown[]>[number]
    | globalThis.RegExp
    | globalThis.Extract<globalThis.NonNullable<standin.OperationMockOptions['query']>[string], globalThis.Function | { '~standard': unknown }>
    | undefined
}`

/**
 * The whole module. It is one file, because no way to spell an import of a second one suits every
 * compiler setting. It leans only on public names, so that it works with later releases.
 */
export function moduleText(
  document: OpenApiDocument,
  operations: readonly Operation[],
  packageName: string,
): string {
  const names = new TypeNames(RESERVED_NAMES)
  const printers = {
    request: new TypePrinter(names, 'request'),
    response: new TypePrinter(names, 'response'),
  }
  const ids = new Set(operations.map(({ id }) => id))
  const apiKeys = apiKeysOf(document)
  const members = operations.flatMap((it) => operationMembers(it, printers, ids, apiKeys))

  const declarations = new Map<string, string>()
  for (const { name, schema, direction } of names.all) {
    const { code } = printers[direction].definition(schema)
    declarations.set(name, `${docComment(schema.description)}export type ${name} = ${code}`)
  }

  const from = literal(`${packageName}/openapi`)
  const sections = [
    `${HEADER}\nimport { fromOpenApi } from ${from}\nimport type * as standin from ${from}`,
    CREATE_MOCKS,
    `export interface Operations ${block(members)}`,
    ...[...declarations.keys()].sort().map((name) => declarations.get(name)),
    MOCKS,
    STATUSES_FROM,
    `const DOCUMENT: string = /* @__PURE__ */ ${embeddedDocument(document, operations)}`,
  ]
  return `${sections.join('\n\n')}\n`
}
