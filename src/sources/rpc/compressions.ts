import { Code, ConnectError } from '@connectrpc/connect'
import type { Compression } from '@connectrpc/connect/protocol'
import { nodeGlobals, web } from '../../core/base/platform.ts'

/** What a client may compress its messages with. React Native has neither. */
export function compressions(): Compression[] {
  // jsdom hides Node's classes.
  const { CompressionStream, DecompressionStream } = nodeGlobals() ?? globalThis
  if (!DecompressionStream) return []
  return (['gzip', 'deflate'] as const).map((name) => ({
    name,
    compress: (bytes) => transform(bytes, new CompressionStream(name)),
    decompress: (bytes) =>
      transform(bytes, new DecompressionStream(name)).catch(() => {
        throw new ConnectError(`The message is not valid ${name}.`, Code.InvalidArgument)
      }),
  }))
}

async function transform(
  bytes: Uint8Array,
  through: CompressionStream,
): Promise<Uint8Array<ArrayBuffer>> {
  const source = new web.Response(bytes as Uint8Array<ArrayBuffer>).body!
  return new Uint8Array(await new web.Response(source.pipeThrough(through)).arrayBuffer())
}
