import {
  buildASTSchema,
  GraphQLError,
  GraphQLSchema,
  isExecutableDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
  Source,
  specifiedScalarTypes,
  validateSchema,
  visit,
  type DefinitionNode,
  type DocumentNode,
} from 'graphql'
import { messageOf } from '../../core/base/errors.ts'
import { nearestName } from '../../core/base/option-check.ts'
import { invalidDocument, type TextDocument } from '../../documents/document-error.ts'

/** Of all that makes a schema invalid, only this keeps it from answering. */
const MISPLACED_TYPE = /must be (Input|Output) Type|must be Object type|only include Object types/

/**
 * Published schemas repeat fields, use directives that they do not declare and extend types that
 * they do not define. Their servers answer all the same, so only what cannot work is refused.
 */
export function buildFromSdl(documents: readonly TextDocument[]): GraphQLSchema {
  const name = documents.map((document) => document.name).join(', ')
  try {
    const definitions = documents.flatMap(parseSdl)
    const document = { kind: 'Document', definitions: defineOnce(definitions) } as DocumentNode
    checkTypeNames(document)
    const schema = buildASTSchema(document, { assumeValidSDL: true })
    if (!schema.getQueryType()) {
      throw new Error('It has no query type. Add "type Query { … }", or pass the file that has it.')
    }
    const fatal = validateSchema(schema).find(({ message }) => MISPLACED_TYPE.test(message))
    if (fatal) throw fatal
    return new GraphQLSchema({ ...schema.toConfig(), assumeValid: true })
  } catch (error) {
    const problem =
      error instanceof RangeError
        ? 'It is nested too deeply to read. Flatten it.'
        : messageOf(error)
    throw invalidDocument(placeOf(error) ?? name, problem, error)
  }
}

function parseSdl({ name, text }: TextDocument): readonly DefinitionNode[] {
  if (text.trim() === '') throw new Error('It is empty, where a schema was expected.')
  const { definitions } = parse(new Source(text, name))
  if (!definitions.every(isExecutableDefinitionNode)) return definitions
  throw new GraphQLError('This is an operation. Pass the schema that it is written for.', {
    nodes: definitions[0],
  })
}

/** The first mention of a type defines it, and the others extend it. */
function defineOnce(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const defined = new Set<string>()
  return definitions.map((node) => {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return node
    const role = defined.has(node.name.value) ? 'Extension' : 'Definition'
    defined.add(node.name.value)
    return { ...node, kind: node.kind.replace(/Definition|Extension/, role) } as DefinitionNode
  })
}

/** The builder would refuse an unknown name too, but without saying where it is. */
function checkTypeNames(document: DocumentNode): void {
  const defined = document.definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value)
  const known = new Set([...defined, ...specifiedScalarTypes.map(({ name }) => name)])
  visit(document, {
    NamedType(node) {
      const name = node.name.value
      if (known.has(name) || name.startsWith('__')) return
      const nearest = nearestName(name, [...known])
      const fix = nearest ? `Did you mean "${nearest}"?` : `Define it, if only as "scalar ${name}".`
      throw new GraphQLError(`There is no type "${name}". ${fix}`, { nodes: node })
    },
  })
}

function placeOf(error: unknown): string | undefined {
  const { source, locations: [at] = [] } = error instanceof GraphQLError ? error : {}
  return source && at && `${source.name}:${at.line}:${at.column}`
}
