import type { Message } from '@bufbuild/protobuf'
import { Code, ConnectError } from '@connectrpc/connect'
import { serverOf, toRpcRequest } from './method-server.ts'
import { givesStream, takesStream, type MockedMethod } from './mocked-method.ts'
import { discard } from './to-response.ts'

/**
 * A request's message as JSON, for conditions. Of a stream it is the first, since the client may
 * wait for a reply before it sends more. Undefined if there is none, or it is malformed.
 */
export async function firstMessageOf(mocked: MockedMethod, request: Request): Promise<unknown> {
  const { method } = mocked
  const server = serverOf(mocked)
  let first: Message | undefined
  // Connect decodes for a resolver only, so this one takes the message and gives up.
  const take = async (input: unknown): Promise<never> => {
    first = takesStream(method)
      ? (await (input as AsyncIterable<Message>)[Symbol.asyncIterator]().next()).value
      : (input as Message)
    throw new ConnectError('Only the first message was wanted.', Code.Canceled)
  }
  async function* takeInStream(input: unknown): AsyncIterable<never> {
    yield take(input)
  }
  const resolve = givesStream(method) ? takeInStream : take
  await discard(await server.serve(toRpcRequest(request), request.signal, resolve))
  return first && server.toJson(method.input, first)
}
