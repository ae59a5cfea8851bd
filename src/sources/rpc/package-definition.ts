// @grpc/proto-loader keeps descriptors of what it has parsed, but not as a compiler writes them:
// it has one file for each package, no imports, type names as they were typed, and no JSON names.
import { fromBinary } from '@bufbuild/protobuf'
import { protoCamelCase } from '@bufbuild/protobuf/reflect'
import {
  FieldDescriptorProto_Label,
  FileDescriptorProtoSchema,
  type DescriptorProto,
  type FieldDescriptorProto,
  type FileDescriptorProto,
} from '@bufbuild/protobuf/wkt'
import { wellKnownFiles } from './well-known-files.ts'

/** The name of the file that declares each type, by the type's full name with its leading dot. */
type Homes = ReadonlyMap<string, string>

/** Undefined if the value is not a package definition. */
export function filesOfPackageDefinition(definition: unknown): FileDescriptorProto[] | undefined {
  // Every message and enum carries the descriptors of all files.
  const encoded = Object.values(Object(definition) as object)
    .map((entry) => Object(entry).fileDescriptorProtos as Uint8Array[] | undefined)
    .find(Array.isArray)
  const files = encoded?.map((bytes) => fromBinary(FileDescriptorProtoSchema, bytes))
  if (!files) return undefined
  // Google's own files come last, so that they win over the loader's copies.
  const all = [...files, ...wellKnownFiles().map(({ proto }) => proto)]
  const homes = new Map(all.flatMap((file) => typesOf(file).map((type) => [type, file.name])))
  for (const file of files) complete(file, homes)
  return files
}

const scopeOf = (file: FileDescriptorProto): string => (file.package ? `.${file.package}` : '')

function messagesIn(scope: string, list: DescriptorProto[]): Array<[string, DescriptorProto]> {
  return list.flatMap((message) => {
    const name = `${scope}.${message.name}`
    return [[name, message], ...messagesIn(name, message.nestedType)]
  })
}

/** A map's entry is left out. The loader names it after its field, and so it could hide a real type. */
function typesOf(file: FileDescriptorProto): string[] {
  const inMessages = messagesIn(scopeOf(file), file.messageType)
    .filter(([, message]) => !message.options?.mapEntry)
    .flatMap(([name, { enumType }]) => [name, ...enumType.map((it) => `${name}.${it.name}`)])
  return [...inMessages, ...file.enumType.map(({ name }) => `${scopeOf(file)}.${name}`)]
}

function complete(file: FileDescriptorProto, homes: Homes): void {
  const imports = new Set<string>()
  const resolve = (written: string, scope: string): string => {
    const full = fullNameOf(written, scope, homes)
    imports.add(homes.get(full) ?? file.name)
    return full
  }
  // An extension is only an option here, and would import files that no message needs.
  file.extension = []
  for (const [scope, message] of messagesIn(scopeOf(file), file.messageType)) {
    message.extension = []
    for (const field of message.field) {
      field.jsonName ||= protoCamelCase(field.name)
      // The loader shows `optional` only as a oneof that is named after the field.
      const oneof = Object.hasOwn(field, 'oneofIndex') && message.oneofDecl[field.oneofIndex]
      if (oneof && oneof.name === `_${field.name}`) field.proto3Optional = true
      if (isMap(field, message)) field.typeName = `${scope}.${field.typeName}`
      else if (field.typeName) field.typeName = resolve(field.typeName, scope)
    }
  }
  for (const method of file.service.flatMap((service) => service.method)) {
    method.inputType = resolve(method.inputType, scopeOf(file))
    method.outputType = resolve(method.outputType, scopeOf(file))
  }
  file.dependency = [...imports].filter((name) => name !== file.name)
}

function isMap(field: FieldDescriptorProto, { nestedType }: DescriptorProto): boolean {
  const plain = (name: string): string => name.replaceAll('_', '').toLowerCase()
  return (
    field.label === FieldDescriptorProto_Label.REPEATED &&
    plain(field.typeName) === plain(field.name) &&
    nestedType.some(({ name, options }) => name === field.typeName && options?.mapEntry)
  )
}

/** As in a .proto file, a name is looked for in its own scope first, and then further out. */
function fullNameOf(written: string, scope: string, homes: Homes): string {
  if (written.startsWith('.')) return written
  const candidate = `${scope}.${written}`
  return homes.has(candidate) || scope === ''
    ? candidate
    : fullNameOf(written, scope.slice(0, scope.lastIndexOf('.')), homes)
}
