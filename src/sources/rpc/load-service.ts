import {
  createFileRegistry,
  fromBinary,
  fromJsonString,
  type DescService,
} from '@bufbuild/protobuf'
import {
  FileDescriptorSetSchema,
  type FileDescriptorProto,
  type FileDescriptorSet,
} from '@bufbuild/protobuf/wkt'
import { describeValue, messageOf, StandinError } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { web } from '../../core/base/platform.ts'
import { tagOf } from '../../core/http/body.ts'
import { unicodeEncodingOf } from '../../documents/decode.ts'
import { readBytes } from '../../documents/read.ts'
import { suggest } from './names.ts'
import { filesOfPackageDefinition } from './package-definition.ts'
import type { RpcDescriptorSource } from './types.ts'
import { wellKnownFiles } from './well-known-files.ts'

const MAKE_A_SET =
  'Make one with "buf build -o api.binpb", or with "protoc --include_imports --descriptor_set_out=api.binpb".'

const invalid = (message: string, cause?: unknown): StandinError =>
  new StandinError('ERR_STANDIN_INVALID_DOCUMENT', message, cause ? { cause } : undefined)

export async function loadService(source: RpcDescriptorSource, name: string): Promise<DescService> {
  const { subject, files } = await readFiles(source)
  const services = new Map(
    files.flatMap((file) =>
      file.service.map((it) => [file.package ? `${file.package}.${it.name}` : it.name, file]),
    ),
  )
  const home = services.get(name)
  if (!home) {
    const names = [...services.keys()]
    const full = names.find((each) => each.endsWith(`.${name}`))
    const hint = full ? `Did you mean "${full}"?` : suggest(String(name), names)
    throw invalidOption(`${subject} has no service ${describeValue(name)}. ${hint}`)
  }
  const byName = new Map(files.map((file) => [file.name, file]))
  try {
    const find = (path: string): FileDescriptorProto | undefined =>
      byName.get(path) ?? wellKnownFiles().find(({ proto }) => proto.name === path)?.proto
    return createFileRegistry(home, find).getService(name)!
  } catch (error) {
    throw invalid(
      `${subject} does not describe all of ${name}: ${messageOf(error)}. A descriptor set with its imports does. ${MAKE_A_SET}`,
      error,
    )
  }
}

async function readFiles(
  source: RpcDescriptorSource,
): Promise<{ subject: string; files: FileDescriptorProto[] }> {
  if (typeof source === 'string' || tagOf(source) === 'URL') {
    if (String(source).endsWith('.proto')) {
      throw invalidOption(
        `rpc.loadService() does not parse .proto files. Pass it loadSync(path) of @grpc/proto-loader, or a descriptor set. ${MAKE_A_SET}`,
      )
    }
    const { name, bytes } = await readBytes(source as string | URL)
    return { subject: name, files: filesOfSet(name, bytes) }
  }
  if (/^(Uint8Array|ArrayBuffer)$/.test(tagOf(source))) {
    const files = filesOfSet(
      'What rpc.loadService() was given',
      new Uint8Array(source as ArrayBuffer),
    )
    return { subject: 'The descriptor set', files }
  }
  const files = filesOfPackageDefinition(source)
  if (files) return { subject: 'The package definition', files }
  throw invalidOption(
    `rpc.loadService() takes the path, URL or bytes of a descriptor set, or what loadSync() of @grpc/proto-loader gives, but got ${describeValue(source)}.`,
  )
}

function filesOfSet(subject: string, bytes: Uint8Array): FileDescriptorProto[] {
  try {
    const { file } = parseSet(bytes)
    if (file.length === 0) throw new Error('it holds no file')
    return file
  } catch (error) {
    throw invalid(`${subject} is not a descriptor set: ${messageOf(error)}. ${MAKE_A_SET}`, error)
  }
}

/** A binary set can start as JSON does, with a line break and a brace, so it gets its turn too. */
function parseSet(bytes: Uint8Array): FileDescriptorSet {
  const text = new web.TextDecoder(unicodeEncodingOf(bytes)).decode(bytes).trim()
  if (!text.startsWith('{')) return fromBinary(FileDescriptorSetSchema, bytes)
  try {
    return fromJsonString(FileDescriptorSetSchema, text, { ignoreUnknownFields: true })
  } catch (asJson) {
    try {
      return fromBinary(FileDescriptorSetSchema, bytes)
    } catch {
      throw asJson
    }
  }
}
