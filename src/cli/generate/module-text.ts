import type { OpenApiDocument } from '../../sources/openapi/document/document.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { embeddedDocument } from './embedded-document.ts'
import { operationMembers } from './operation-types.ts'
import { HEADER } from './output-file.ts'
import { block, docComment, literal } from './syntax.ts'
import { TypeNames } from './type-names.ts'
import { TypePrinter } from './type-printer.ts'

/** The types that the module declares or uses. To add one would rename a user's schema. */
const RESERVED_NAMES = [
  'ArrayBuffer',
  'Blob',
  'Exclude',
  'Object',
  'OpenApiMocks',
  'OpenApiOptions',
  'Operations',
  'Promise',
  'StatusesFrom',
  'Uint8Array',
  'DOCUMENT',
]

const STATUSES_FROM = `/** Every status that starts with one of these digits. */
export type StatusesFrom<Hundreds extends number, Digit extends number = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9> =
  \`\${Hundreds}\${Digit}\${Digit}\` extends \`\${infer Status extends number}\` ? Status : never`

const CREATE_MOCKS = `/** Mocks of the API, with the types of its operations. */
export function createMocks(options?: OpenApiOptions): Promise<OpenApiMocks<Operations>> {
  return fromOpenApi<Operations>(DOCUMENT, options)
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
  const members = operations.flatMap((operation) => operationMembers(operation, printers, ids))

  const declarations = new Map<string, string>()
  for (const { name, schema, direction } of names.all) {
    const { code } = printers[direction].definition(schema)
    declarations.set(name, `${docComment(schema.description)}export type ${name} = ${code}`)
  }

  const from = literal(`${packageName}/openapi`)
  const sections = [
    `${HEADER}\nimport { fromOpenApi, type OpenApiMocks, type OpenApiOptions } from ${from}`,
    CREATE_MOCKS,
    `export interface Operations ${block(members)}`,
    ...[...declarations.keys()].sort().map((name) => declarations.get(name)),
    STATUSES_FROM,
    `const DOCUMENT: string = /* @__PURE__ */ ${embeddedDocument(document, operations)}`,
  ]
  return `${sections.join('\n\n')}\n`
}
